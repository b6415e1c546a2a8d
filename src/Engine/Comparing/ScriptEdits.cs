using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>Describes how the scripts of two runs differ, and the interpreters and packages that ran them.</summary>
internal static class ScriptEdits
{
    /// <summary>A change for each interpreter, and each set of packages, that differs.</summary>
    public static IEnumerable<Change> Installations(RunPair runs)
    {
        var changes = runs.SharedStages().SelectMany(InstallationOf);
        return changes.Distinct().Select(summary => new Change(ChangeKind.Code, summary, []));
    }

    /// <summary>
    /// The change to a script or to one of its files. Its details are the lines taken out and put in.
    /// </summary>
    public static Change OfFile(StagePair stage, InputRecord before, InputRecord after, Store store)
    {
        var oldLines = LinesOf(before, store);
        var newLines = LinesOf(after, store);
        var removed = oldLines.Except(newLines).Select(line => $"- {line}");
        var added = newLines.Except(oldLines).Select(line => $"+ {line}");
        var name = after.Path.Split('/', '\\')[^1];
        return new Change(ChangeKind.Code, $"the file {name} of {stage.After.Name}", [.. removed, .. added]);
    }

    private static IEnumerable<string> InstallationOf(StagePair stage)
    {
        if (stage.Before.Script is not { } before || stage.After.Script is not { } after)
            yield break;

        var name = stage.After.Name;
        if (before.Interpreter != after.Interpreter)
            yield return $"the interpreter of {name} differs ({before.Interpreter}, then {after.Interpreter})";

        // A package that only one run loaded follows from a change to the script, and is no news by itself.
        var updated = after
            .Packages.Where(package => before.Packages.GetValueOrDefault(package.Key, package.Value) != package.Value)
            .Select(package => $"{package.Key} ({before.Packages[package.Key]}, then {package.Value})")
            .ToList();
        if (updated.Count > 0)
            yield return $"the packages of {name} differ: {Words.List(updated)}";
    }

    /// <summary>None if the file is not text.</summary>
    private static string[] LinesOf(InputRecord input, Store store)
    {
        var text = TextDecoding.Decode(store.ReadObject(input.Sha256))?.Text ?? "";
        return text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
