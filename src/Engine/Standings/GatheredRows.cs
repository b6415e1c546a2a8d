using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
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

    /// <summary>The stage whose standing an estimate has: the instance that made it, if it was gathered.</summary>
    /// <param name="parameter">As <see cref="StoredEstimates.Of"/> names it.</param>
    public static StageRecord OriginOf(string parameter, StageRecord stage, Lineage lineage, Store store)
    {
        var artifact = StoredEstimates.ArtifactOf(stage);
        if (!stage.IsTally || artifact is null)
            return stage;

        var row = StoredEstimates.Of(stage, store).IndexOf(parameter);
        return row < 0 ? stage : OriginOf(store.ReadTable(artifact.Sha256), row, Gathered(stage, lineage)) ?? stage;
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
        var gathered = Gathered(tally, lineage);
        return [.. Enumerable.Range(0, table.RowCount).Select(row => OriginOf(table, row, gathered) ?? tally)];
    }

    private static List<StageRecord> Gathered(StageRecord tally, Lineage lineage) => [.. lineage.Sources(tally)];

    /// <summary>If several instances have the row's labels, this is the one with the worst standing.</summary>
    private static StageRecord? OriginOf(Table table, int row, List<StageRecord> gathered) =>
        gathered.Where(instance => Matches(table, row, instance)).MaxBy(instance => (int)instance.Standing);

    private static bool Matches(Table table, int row, StageRecord instance)
    {
        var stageName = instance.Labels.ContainsKey(StageColumn) ? null : table.Find(StageColumn)?.Text(row);
        if (stageName is not null && stageName != instance.Name)
            return false;

        return instance.Labels.All(label => table.Find(label.Key)?.Text(row) == label.Value);
    }
}
