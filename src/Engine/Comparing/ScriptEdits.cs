using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.External;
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
        var lines = LineChanges.Between(LinesOf(before, store), LinesOf(after, store));
        return new Change(ChangeKind.Code, $"the file {NameOf(after)} of {stage.After.Name}", lines);
    }

    /// <summary>
    /// Whether two records are of one file. A script's other files are known by name, wherever they are listed.
    /// </summary>
    public static bool AreOneFile(InputRecord before, InputRecord after)
    {
        var involvesScript =
            before.Setting == IScriptSettings.RunSetting || after.Setting == IScriptSettings.RunSetting;
        return involvesScript ? before.Setting == after.Setting : NameOf(before) == NameOf(after);
    }

    private static string NameOf(InputRecord input) => input.Path.Split('/', '\\')[^1];

    private static IEnumerable<string> InstallationOf(StagePair stage)
    {
        if (stage.Before.Script is not { } before || stage.After.Script is not { } after)
            yield break;

        var name = stage.After.Name;
        if (before.Interpreter != after.Interpreter)
            yield return $"the interpreter of {name} differs ({before.Interpreter}, then {after.Interpreter})";

        // A package that only one run loaded follows from a change to the script, and is no news by itself.
        var inBoth = after.Packages.Keys.Where(before.Packages.ContainsKey);
        var updated = inBoth
            .Where(package => before.Packages[package] != after.Packages[package])
            .Select(package => $"{package} ({before.Packages[package]}, then {after.Packages[package]})")
            .ToList();
        if (updated.Count > 0)
            yield return $"the packages of {name} differ: {Words.List(updated)}";
    }

    /// <summary>None if the file is not text.</summary>
    private static string[] LinesOf(InputRecord input, Store store)
    {
        var text = TextDecoding.Decode(store.ReadObject(input.Sha256))?.Text ?? "";
        return text.ReplaceLineEndings("\n").Split('\n');
    }
}
