using Pipeline.Engine.External.Secrets;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.External.Scripts;

/// <summary>What an interpreter's hook noted while a script ran: the packages loaded, and the warnings given.</summary>
internal sealed class ScriptNotes
{
    private const int MostWarningsQuoted = 3;
    private const int LongestWarning = 300;

    private readonly List<string> warnings = [];

    /// <summary>Each line of the file is a kind of note and its fields, with tabs between them.</summary>
    public ScriptNotes(string path, SecretText secrets)
    {
        foreach (var line in File.Exists(path) ? Disk.ReadLines(path) : [])
        {
            var fields = secrets.HideIn(line).Split('\t');
            if (fields is ["package", var name, var version])
                Packages[name] = version;
            else if (fields is ["warning", var warning] && !IsAboutInstallation(warning))
                warnings.Add(string.Concat(warning.Trim().Take(LongestWarning)));
        }
    }

    public SortedDictionary<string, string> Packages { get; } = new(StringComparer.Ordinal);

    /// <summary>
    /// A warning such as "algorithm did not converge" must not stay unread in a log. Null if none came.
    /// </summary>
    public Finding? Warning()
    {
        var distinct = warnings.Distinct().ToList();
        if (distinct.Count == 0)
            return null;

        var quoted = Words.List(distinct.Take(MostWarningsQuoted).Select(warning => $"\"{warning}\""));
        var others = distinct.Count > MostWarningsQuoted ? ", among others" : "";
        return Finding.Warning(
            "script-warning",
            $"the script warned {quoted}{others}. Read the stage's log.txt. "
                + "If a warning is harmless, suppress it in the script."
        );
    }

    /// <summary>R for Windows says this of almost every package, unless R itself is the very newest.</summary>
    private static bool IsAboutInstallation(string warning) =>
        warning.Contains("was built under R version", StringComparison.Ordinal);
}
