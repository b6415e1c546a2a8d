using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>The setting <c>sum</c>. Each total takes the place of its first row.</summary>
internal static class Totals
{
    public static Table Sum(Table table, Summing? how, Action<Finding> report)
    {
        if (how is null)
            return table;

        var keys = how.By.Select(name => Reshaping.Find(table, name, "sum.by")).ToList();
        var added = how.Columns.Select(name => Reshaping.Find(table, name, "sum.columns")).ToList();
        if (keys.Count == 0 || added.Count == 0 || keys.Intersect(added).Any())
            throw new InputException(
                Place.InSetting("sum"),
                "'columns' and 'by' must each name a column, and not the same one."
            );
        foreach (
            var (key, row) in keys.SelectMany(key =>
                Enumerable.Range(0, table.RowCount).Where(row => key[row] is null).Select(row => (key, row))
            )
        )
            throw Reshaping.Fault(
                table,
                row,
                key.Name,
                "the cell is empty, so 'sum' cannot tell where this row belongs. Fill it in."
            );

        var groups = Enumerable
            .Range(0, table.RowCount)
            .GroupBy(row => string.Join('\0', keys.Select(key => key.Text(row))))
            .Select(rows => rows.ToList())
            .ToList();
        var varying = table
            .Columns.Except(added)
            .Where(column => groups.Exists(rows => rows.Exists(row => column.Text(row) != column.Text(rows[0]))))
            .ToList();
        report(
            Finding.Note(
                "summed",
                $"'sum' adds {Words.Count(table.RowCount, "row")} up to {Words.Count(groups.Count)}{(varying.Count > 0 ? $", across {Words.List(varying.Select(column => Words.Quote(column.Name)))}" : "")}.",
                Place.InFile(IngestStage.FileSetting)
            )
        );
        var usual = groups.CountBy(rows => rows.Count).MaxBy(size => (size.Value, size.Key)).Key;
        if (groups.FindAll(rows => rows.Count != usual) is [var first, ..] uneven)
        {
            report(
                Finding.Warning(
                    "uneven-sums",
                    $"most sums are of {Words.Count(usual, "row")}, but not {Words.Count(uneven.Count)}, of which this is the first. Check for a part that is missing or given twice.",
                    Reshaping.PlaceOf(table, first[0], added[0].Name)
                )
            );
        }

        var firsts = Reshaping.Take(
            Reshaping.WithColumns(table, table.Columns.Except(varying)),
            groups.ConvertAll(rows => rows[0])
        );
        return added.Aggregate(firsts, (summed, column) =>
            Reshaping.Replace(
                summed,
                TableTidying.WholeAsIntegers(
                    Column.OfNumbers(
                        column.Name,
                        groups.Select(rows =>
                            rows.Sum(row => Reshaping.Number(table, column, row, "added up") ?? double.NaN)
                        )
                    )
                )
            )
        );
    }
}
