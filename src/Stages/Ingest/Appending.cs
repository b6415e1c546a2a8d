using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Ingest;

/// <summary>The input <c>append</c>, whose rows go below the file's.</summary>
internal static class Appending
{
    public const string Port = "append";

    /// <summary>The number that a row has in the origin if it is not in this stage's file.</summary>
    public const int NotInFile = 0;

    public static Table Append(Table table, IReadOnlyList<GatheredStage> others)
    {
        if (others.Count == 0)
            return table;

        var appended = others.Select(other => other.Tables.Table(IngestStage.DataOutput));
        var all = Accents.Unify(Table.Stack([table, .. appended]));

        var origin = table.Origin!;
        var fileRows = all.RowIndices().Select(row => row < table.RowCount ? origin.FileRow(row) : NotInFile);
        return new Table(all.Columns) { Origin = TableOrigin.Of(origin.Setting, [.. fileRows], origin.Headers) };
    }
}
