using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Standings;

/// <summary>
/// Finds the instance that a row of a tally came from, by the row's labels. One group's failure is no mark against
/// another's rows, and release 1's tallies have no column that says which is which.
/// </summary>
internal static class GatheredRows
{
    /// <summary>Where a tally has the tables of several stages, this column names each row's.</summary>
    private const string StageColumn = "stage";

    /// <summary>Whose work a stage's tables are: its own, or for a tally that of the instances it gathers.</summary>
    public static IEnumerable<StageRecord> Makers(this Lineage lineage, StageRecord stage) =>
        stage.IsTally && stage.IsFinished ? lineage.Sources(stage).SelectMany(lineage.Makers) : [stage];

    /// <summary>The stage whose standing an estimate has: the instance that made it, if it was gathered.</summary>
    /// <param name="parameter">As <see cref="StoredEstimates.Of"/> names it.</param>
    public static StageRecord OriginOf(string parameter, StageRecord stage, Lineage lineage, Store store)
    {
        var artifact = StoredEstimates.ArtifactOf(stage);
        if (!stage.IsTally || artifact is null)
            return stage;

        var row = StoredEstimates.Of(stage, store).IndexOf(parameter);
        return row < 0 ? stage : Origins(store.ReadTable(artifact.Sha256), stage, lineage)[row];
    }

    /// <summary>A table of any stage, with each row's standing as its last column.</summary>
    public static Table WithStandings(Table table, StageRecord stage, Lineage lineage)
    {
        if (!stage.IsTally || table.Find(StandingColumn.Name) is not null)
            return StandingColumn.AddTo(table, stage.Standing);

        var standings = Origins(table, stage, lineage).Select(origin => RunWords.Lower(origin.Standing));
        return new Table([.. table.Columns, Column.OfText(StandingColumn.Name, standings)]);
    }

    /// <summary>The instance that made each row of a tally's table.</summary>
    public static List<StageRecord> Origins(Table table, StageRecord tally, Lineage lineage)
    {
        var makers = lineage.Makers(tally);
        if (table.Find("parameter") is not null)
            makers = WithEstimatesIfAny([.. makers]);

        var byLabelNames = makers.GroupBy(maker => Labels.Key(maker.Labels.Keys));
        var indexes = byLabelNames.Select(alike => new LabelIndex([.. alike])).ToList();
        var origins = new List<StageRecord>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var candidates = indexes.SelectMany(index => index.WithLabelsOf(table, row)).ToList();
            origins.Add(Likeliest(candidates, table.Find(StageColumn)?.Text(row)) ?? tally);
        }

        return origins;
    }

    /// <summary>A check that is gathered beside a fit has the same labels, but made none of the estimates.</summary>
    private static List<StageRecord> WithEstimatesIfAny(List<StageRecord> makers)
    {
        var estimating = makers.FindAll(maker => StoredEstimates.ArtifactOf(maker) is not null);
        return estimating.Count > 0 ? estimating : makers;
    }

    /// <summary>Of the instances with a row's labels, the one that the row names, or else the worst.</summary>
    private static StageRecord? Likeliest(List<StageRecord> candidates, string? stageName) =>
        candidates.Find(candidate => candidate.Name == stageName)
        ?? candidates.MaxBy(candidate => (int)candidate.Standing);

    /// <summary>Instances that have labels of the same names, to be looked up by those labels' values.</summary>
    private sealed class LabelIndex(List<StageRecord> instances)
    {
        private readonly List<string> names = [.. instances[0].Labels.Keys];
        private readonly ILookup<string, StageRecord> byValues = instances.ToLookup(instance =>
            Labels.Key(instance.Labels.Values)
        );

        public IEnumerable<StageRecord> WithLabelsOf(Table table, int row) =>
            byValues[Labels.Key(names.Select(name => table.Find(name)?.Text(row)))];
    }
}
