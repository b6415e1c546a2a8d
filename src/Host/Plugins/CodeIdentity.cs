using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Host.Plugins;

/// <summary>Hashes an assembly together with all that it uses, other than .NET itself.</summary>
internal static class CodeIdentity
{
    public static CodeRecord OfProgram() =>
        Of(
            typeof(CodeIdentity).Assembly.Location,
            _ => null,
            name => name.StartsWith("Pipeline.", StringComparison.Ordinal)
        );

    /// <param name="privatePath">Where a plugin keeps its own copy of an assembly, if it does.</param>
    public static CodeRecord Of(string path, Func<string, string?> privatePath, Func<string, bool>? include = null)
    {
        var root = AssemblyFile.Read(path)!;
        var files = new List<AssemblyFile> { root };
        var seen = new HashSet<string> { root.Record.Name };
        for (var i = 0; i < files.Count; i++)
        {
            foreach (
                var name in files[i]
                    .References.Select(reference => reference.Name!)
                    .Where(name => seen.Add(name) && include?.Invoke(name) != false)
            )
            {
                if ((privatePath(name) ?? ProgramPath(name)) is { } found && AssemblyFile.Read(found) is { } file)
                    files.Add(file);
            }
        }

        var records = files.Select(file => file.Record).OrderBy(record => record.Name, StringComparer.Ordinal).ToList();
        return new CodeRecord(
            root.Record.Name,
            root.Record.Version,
            Hashes.Of(records.Select(record => record.Sha256)),
            records
        );
    }

    /// <summary>A self-contained build keeps .NET's own assemblies in the program's folder too.</summary>
    private static string? ProgramPath(string name)
    {
        var path = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        return name.Split('.')[0] is not ("System" or "netstandard" or "mscorlib") && File.Exists(path) ? path : null;
    }
}
