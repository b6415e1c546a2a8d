using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>The inputs <c>join</c> and <c>append</c>.</summary>
internal static class Joining
{
    private const string Port = "join";

    /// <summary>Every row of the file stays, once. One with no match gets empty cells.</summary>
    public static Table Join(Table table, IReadOnlyList<string> by, IStageContext context)
    {
        if (context.Has(Port) != by.Count > 0)
            throw new InputException(
                Place.InSetting("join_by"),
                "a join needs both this and 'needs: { join: STAGE }'. Give both, or neither."
            );
        if (by.Count == 0)
            return table;

        var other = context.Table(Port);
        var (ours, theirs) = (
            by.Select(name => Reshaping.Find(table, name, "join_by")).ToList(),
            by.Select(name => Reshaping.Find(other, name, "join_by")).ToList()
        );
        var added = other.Columns.Except(theirs).ToList();
        if (
            added
                .Where(column => table.Find(column.Name) is not null)
                .Select(column => Words.Quote(column.Name))
                .ToList() is
            { Count: > 0 } clashes
        )
            throw new InputException(
                Place.InSetting("join_by"),
                $"both tables have {Words.List(clashes)}. Match by that too, or leave it out of one with 'select'."
            );

        var matches = new Dictionary<string, int>();
        foreach (var row in Enumerable.Range(0, other.RowCount).Where(row => !matches.TryAdd(Key(theirs, row), row)))
            throw new InputException(
                Place.InTable(Port, row),
                $"an earlier row also has {Words.Quote(Key(theirs, row))}, so the match is not certain. Match by more columns, or filter this table."
            );

        // The row past the end is an empty one.
        var rows = Enumerable
            .Range(0, table.RowCount)
            .Select(row => matches.GetValueOrDefault(Key(ours, row), other.RowCount))
            .ToList();
        var (alone, unused) = (
            rows.Count(row => row == other.RowCount),
            other.RowCount - rows.Where(row => row < other.RowCount).Distinct().Count()
        );
        if (alone == rows.Count)
            throw new InputException(
                Place.InSetting("join_by"),
                $"no row matches. Here the first is {Words.Quote(Key(ours, 0))}. Check that both tables spell these columns' values alike."
            );
        if (alone + unused > 0)
            context.Report(
                Finding.Note(
                    "unmatched-rows",
                    $"{Words.Count(alone, "row")} of this file found no match in the join, and {Words.Count(unused, "row")} of the other table found none here."
                )
            );

        var padded = Table.Stack([other, new Table([theirs[0].Take([0])])]);
        var headers = table
            .Origin!.Headers.Concat(
                added.Select(column => KeyValuePair.Create(column.Name, $"{column.Name}, from the join"))
            )
            .DistinctBy(header => header.Key)
            .ToDictionary();
        return new Table([.. table.Columns, .. added.Select(column => padded.Find(column.Name)!.Take(rows))])
        {
            Origin = table.Origin with { Headers = headers },
        };
    }

    /// <summary>Appended rows have no row in this file, and are numbered 0.</summary>
    public static Table Append(Table table, IReadOnlyList<GatheredStage> others)
    {
        if (others.Count == 0)
            return table;
        var all = Table.Stack(others.Select(other => other.Tables.Table("data")).Prepend(table));
        return new Table(all.Columns)
        {
            Origin = TableOrigin.Of(
                table.Origin!.Setting,
                [
                    .. Enumerable
                        .Range(0, all.RowCount)
                        .Select(row => row < table.RowCount ? table.Origin.FileRow(row) : 0),
                ],
                table.Origin.Headers
            ),
        };
    }

    private static string Key(List<Column> columns, int row) =>
        string.Join(", ", columns.Select(column => column.Text(row)));
}
