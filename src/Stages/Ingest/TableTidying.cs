using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>Gives the same data the same names and types, whichever program saved them.</summary>
internal static class TableTidying
{
    private const double LargestExactInteger = 9007199254740992;

    public static Table Tidy(Table table, IReadOnlyList<int> fileRows, IReadOnlyDictionary<string, string> rename)
    {
        var names = table.Columns.Select(column => PlainName(column.Name)).ToList();
        InputException.ThrowIfAny(
            rename
                .Keys.Where(old => !names.Contains(PlainName(old)))
                .Select(old => new InputProblem(
                    Place.InSetting($"rename.{old}"),
                    $"the file has no column {Words.Quote(old)}. {Words.Suggest(old, table.Columns.Select(column => column.Name))}"
                ))
        );

        var headers = new Dictionary<string, string>();
        var columns = new List<Column>();
        foreach (var (column, plain) in table.Columns.Zip(names))
        {
            var name = rename.FirstOrDefault(pair => PlainName(pair.Key) == plain).Value ?? plain;
            if (!headers.TryAdd(name, column.Name))
            {
                throw new InputException(
                    Place.InFile(IngestStage.FileSetting),
                    $"columns {Words.Quote(headers[name])} and {Words.Quote(column.Name)} would both be named {Words.Quote(name)}. Rename or remove one."
                );
            }

            columns.Add(WholeAsIntegers(column).Renamed(name));
        }

        return new Table(columns) { Origin = TableOrigin.Of(IngestStage.FileSetting, fileRows, headers) };
    }

    public static string PlainName(string header) =>
        string.Join('_', header.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>R stores years as doubles, and CSV does not say, so whole numbers are always integers.</summary>
    public static Column WholeAsIntegers(Column column)
    {
        if (column.Type != ColumnType.Number)
            return column;

        var cells = column.Cells<double?>().ToArray();
        return cells.All(cell =>
            cell is not { } number || (double.IsInteger(number) && Math.Abs(number) <= LargestExactInteger)
        )
            ? Column.OfIntegers(column.Name, cells.Select(cell => (long?)cell))
            : column;
    }
}
