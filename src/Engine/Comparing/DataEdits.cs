using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>Finds the input files whose content differs between two runs.</summary>
internal static class DataEdits
{
    public static IEnumerable<Edit> Of(RunPair runs, Store store)
    {
        foreach (var stage in runs.SharedStages())
        {
            var oldInputs = runs.BeforeLineage.Inputs(stage.Before);
            foreach (var input in runs.AfterLineage.Inputs(stage.After))
            {
                var hasChanged = oldInputs.Any(old => old.Setting == input.Setting && old.Sha256 != input.Sha256);
                if (hasChanged)
                    yield return new Edit(Describe(stage, store), setUp => WithInput(setUp, input));
            }
        }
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
}
