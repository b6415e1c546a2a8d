using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Host.Plugins;

/// <summary>Hashes an assembly together with all that it uses, other than .NET itself.</summary>
internal static class CodeIdentity
{
    /// <summary>The program's hash covers only our own assemblies.</summary>
    public static CodeRecord OfProgram() =>
        Of(typeof(CodeIdentity).Assembly.Location, name =>
            name.StartsWith("Pipeline.", StringComparison.Ordinal) ? ProgramPath(name) : null
        );

    /// <param name="context">Knows the plugin's own copies of assemblies. Null for the general stages.</param>
    public static CodeRecord OfPlugin(string path, PluginLoadContext? context) =>
        Of(path, name => context?.PrivatePath(name) ?? ProgramPath(name));

    /// <param name="locate">Gives the path of an assembly by its name, or null to leave it out.</param>
    private static CodeRecord Of(string path, Func<string, string?> locate)
    {
        var root = AssemblyFile.Read(path)!;
        var records = WithAllItUses(root, locate)
            .Select(file => file.Record)
            .OrderBy(record => record.Name, StringComparer.Ordinal)
            .ToList();
        var hash = Hashes.Of(records.Select(record => record.Sha256));
        return new CodeRecord(root.Record.Name, root.Record.Version, hash, records);
    }

    private static List<AssemblyFile> WithAllItUses(AssemblyFile root, Func<string, string?> locate)
    {
        var files = new List<AssemblyFile> { root };
        var seen = new HashSet<string> { root.Record.Name };

        // The list grows as it is walked, until no file refers to a new name.
        for (var i = 0; i < files.Count; i++)
        {
            foreach (var reference in files[i].References)
            {
                var isNew = seen.Add(reference.Name!);
                if (!isNew)
                    continue;

                var path = locate(reference.Name!);
                var file = path is null ? null : AssemblyFile.Read(path);
                if (file is not null)
                    files.Add(file);
            }
        }

        return files;
    }

    /// <summary>The program's own copy of an assembly. Null if it has none, or the assembly is part of .NET.</summary>
    private static string? ProgramPath(string name)
    {
        // A self-contained build keeps .NET's own assemblies in the program's folder too.
        if (IsPartOfDotNet(name))
            return null;

        var path = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        return File.Exists(path) ? path : null;
    }

    private static bool IsPartOfDotNet(string name)
    {
        var family = name.Split('.')[0];
        return family is "System" or "netstandard" or "mscorlib" or "WindowsBase"
            || name is "Microsoft.CSharp" or "Microsoft.VisualBasic" or "Microsoft.VisualBasic.Core"
            || name is "Microsoft.Win32.Primitives" or "Microsoft.Win32.Registry";
    }
}
