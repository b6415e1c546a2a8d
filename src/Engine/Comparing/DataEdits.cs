using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>Finds the input files whose content differs between two runs.</summary>
internal static class DataEdits
{
    public static IEnumerable<Edit> Of(RunPair runs, Store store)
    {
        var changed = runs.SharedStages().SelectMany(stage => ChangedFiles(stage, runs)).ToList();
        var ofData = changed.Where(file => file.Stage.After.Script is null);
        var ofScripts = changed.Where(file => file.Stage.After.Script is not null);
        foreach (var file in ofData)
            yield return new Edit(Describe(file.Stage, store), setUp => WithInput(setUp, file.After));

        // The instances of a stage share their script, so its change is one edit for them all.
        foreach (var alike in ofScripts.GroupBy(file => (file.Stage.After.Name, file.Before.Sha256, file.After.Sha256)))
        {
            var first = alike.First();
            var change = ScriptEdits.OfFile(first.Stage, first.Before, first.After, store);
            yield return new Edit(change, setUp => alike.Select(file => file.After).Aggregate(setUp, WithInput));
        }
    }

    private static IEnumerable<ChangedFile> ChangedFiles(StagePair stage, RunPair runs)
    {
        var oldInputs = runs.BeforeLineage.Inputs(stage.Before);
        foreach (var input in runs.AfterLineage.Inputs(stage.After))
        {
            var versions = oldInputs.Where(old => AreOneFile(old, input)).ToList();
            if (versions.Count > 0 && !versions.Exists(old => old.Sha256 == input.Sha256))
                yield return new ChangedFile(stage, versions[0], input with { Setting = versions[0].Setting });
        }

        bool AreOneFile(InputRecord old, InputRecord input) =>
            stage.After.Script is null ? old.Setting == input.Setting : ScriptEdits.AreOneFile(old, input);
    }

    /// <summary>The rows compared are those of the stage's first table, which holds what it read.</summary>
    private static Change Describe(StagePair stage, Store store)
    {
        var subject = $"the data of {stage.After.Id}";
        if (stage.Before.Artifacts.Count == 0 || stage.After.Artifacts.Count == 0)
            return new Change(ChangeKind.Data, subject, []);

        var before = store.ReadTable(stage.Before.Artifacts[0].Sha256);
        var after = store.ReadTable(stage.After.Artifacts[0].Sha256);
        var rows = RowChanges.Between(before, after);
        var extent =
            rows.Count == 0
                ? "the file changed, but not the rows that this stage keeps"
                : Words.Count(rows.Count, "change");
        return new Change(ChangeKind.Data, $"{subject} ({extent})", rows);
    }

    private static Manifest WithInput(Manifest setUp, InputRecord replacement)
    {
        var inputs = setUp.Inputs.Select(input => IsReplaced(input) ? replacement : input);
        return setUp with { Inputs = [.. inputs] };

        bool IsReplaced(InputRecord input) => input.Stage == replacement.Stage && input.Setting == replacement.Setting;
    }

    /// <summary>The file of one setting of one instance, as each run had it.</summary>
    private sealed record ChangedFile(StagePair Stage, InputRecord Before, InputRecord After);
}
