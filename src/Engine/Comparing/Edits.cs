using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>Finds the changes that lead from one run's set-up to another's.</summary>
internal static class Edits
{
    /// <summary>In the order in which a <see cref="Bridge"/> makes them.</summary>
    public static List<Edit> Between(Manifest before, Manifest after, Store store)
    {
        var runs = new RunPair(before, after);
        return
        [
            .. Code(before, after).Select(change => new Edit(change, Apply: null)),
            .. DataEdits.Of(runs, store),
            .. GraphEdits.Of(runs),
            .. SettingEdits.Of(runs),
            .. Seed(runs),
        ];
    }

    /// <summary>
    /// The changes in what is installed: the program, its plugins, and any script's interpreter and packages.
    /// </summary>
    public static IEnumerable<Change> Code(Manifest before, Manifest after) =>
        Builds(before, after).Concat(ScriptEdits.Installations(new RunPair(before, after)));

    /// <summary>A change for the program, and for each plugin, that both runs used in different builds.</summary>
    private static IEnumerable<Change> Builds(Manifest before, Manifest after)
    {
        var oldByName = before.Plugins.Prepend(before.Program).ToLookup(code => code.Name);
        foreach (var code in after.Plugins.Prepend(after.Program))
        {
            foreach (var old in oldByName[code.Name].Where(old => old.Hash != code.Hash))
                yield return CodeChange(old, code);
        }
    }

    private static Change CodeChange(CodeRecord before, CodeRecord after)
    {
        var added = after.Assemblies.Except(before.Assemblies);
        var removed = before.Assemblies.Except(after.Assemblies);
        var assemblies = Words.List(added.Concat(removed).Select(assembly => assembly.Name).Distinct());
        var summary = $"the code of {after.Name} differs ({before.Version}, then {after.Version}), in {assemblies}";
        return new Change(ChangeKind.Code, summary, []);
    }

    private static IEnumerable<Edit> Seed(RunPair runs)
    {
        var before = runs.Before.Pipeline.Seed;
        var after = runs.After.Pipeline.Seed;
        if (before == after)
            return [];

        var change = new Change(ChangeKind.Seed, $"the seed from {before} to {after}", []);
        return [new Edit(change, setUp => WithSeedsOf(runs.AfterLineage, setUp))];
    }

    private static Manifest WithSeedsOf(Lineage other, Manifest setUp)
    {
        var stages = setUp.Stages.Select(stage => stage with { Seed = other.Find(stage.Id)?.Seed ?? stage.Seed });
        return setUp with { Stages = [.. stages] };
    }
}
