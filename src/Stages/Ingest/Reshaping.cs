using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>The settings that change a table's columns. Each keeps the way back to the file's rows.</summary>
internal static class Reshaping
{
    public static Column Find(Table table, string name, string setting) =>
        table.Find(name)
        ?? table.Find(TableTidying.PlainName(name))
        ?? throw new InputException(
            Place.InSetting(setting),
            $"the table has no column {Words.Quote(name)}. {Words.Suggest(name, table.Columns.Select(known => known.Name))}"
        );

    public static Table WithColumns(Table table, IEnumerable<Column> columns) => new(columns) { Origin = table.Origin };

    public static Table Replace(Table table, Column column) =>
        WithColumns(table, table.Columns.Select(old => old.Name == column.Name ? column : old));

    public static Table Take(Table table, List<int> rows) =>
        new(table.Columns.Select(column => column.Take(rows)))
        {
            Origin = TableOrigin.Of(table.Origin!.Setting, rows.ConvertAll(table.Origin.FileRow), table.Origin.Headers),
        };

    public static Place PlaceOf(Table table, int? row, string column) =>
        Place.InFile(
            IngestStage.FileSetting,
            row is null ? null : table.Origin!.FileRow(row.Value),
            table.Origin!.Headers.GetValueOrDefault(column, column)
        );

    public static InputException Fault(Table table, int row, string column, string message) =>
        new(PlaceOf(table, row, column), message);

    /// <param name="use">What is to be done with the number, as in "scaled".</param>
    public static double? Number(Table table, Column column, int row, string use) =>
        column.Text(row) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : throw Fault(
            table,
            row,
            column.Name,
            $"{Words.Quote(text)} is not a number, so it cannot be {use}. Correct the value."
        );

    public static Table Select(Table table, IReadOnlyList<string> names) =>
        names.Count == 0 ? table : WithColumns(table, names.Select(name => Find(table, name, "select")).Distinct());

    public static Table Add(Table table, IReadOnlyDictionary<string, string> values) =>
        values.Aggregate(table, (grown, pair) =>
            grown.Find(TableTidying.PlainName(pair.Key)) is null
                ? WithColumns(
                    grown,
                    [
                        .. grown.Columns,
                        Typed(TableTidying.PlainName(pair.Key), [.. Enumerable.Repeat(pair.Value, table.RowCount)]),
                    ]
                )
                : throw new InputException(
                    Place.InSetting($"add.{pair.Key}"),
                    "the table has this column already. Choose another name, or rename the file's."
                )
        );

    /// <summary>The product is taken in decimal where that holds it, so that 1.1 times 1000 is 1100 as a file would have it.</summary>
    public static Table Scale(Table table, IReadOnlyDictionary<string, double> factors) =>
        factors.Aggregate(table, (scaled, pair) =>
        {
            var column = Find(scaled, pair.Key, $"scale.{pair.Key}");
            var products = Enumerable
                .Range(0, column.Length)
                .Select(row =>
                    Number(scaled, column, row, "scaled") is { } number ? Times(number, pair.Value) : (double?)null
                );
            return Replace(scaled, TableTidying.WholeAsIntegers(Column.OfNumbers(column.Name, products)));
        });

    public static Table Longer(Table table, Lengthening? how)
    {
        if (how is null)
            return table;

        var kept = how.Keep.Select(name => Find(table, name, "longer.keep")).ToList();
        var turned = table
            .Columns.Except(kept)
            .Select(column =>
                (
                    Column: column,
                    Rows: Enumerable.Range(0, column.Length).Where(row => column[row] is not null).ToList()
                )
            )
            .Where(part => part.Rows.Count > 0)
            .ToList();
        if (turned.Count == 0)
            throw new InputException(Place.InSetting("longer.keep"), "no other column has any value. Keep fewer.");

        var values = Table.Stack(
            turned.Select(part => new Table([
                part.Column.Take(part.Rows).Renamed(TableTidying.PlainName(how.ValuesTo)),
            ]))
        );
        var names = Typed(
            TableTidying.PlainName(how.NamesTo),
            [.. turned.SelectMany(part => part.Rows.Select(_ => table.Origin!.Headers[part.Column.Name]))]
        );
        var rows = Take(table, [.. turned.SelectMany(part => part.Rows)], kept);
        return WithColumns(rows, [.. rows.Columns, names, values.Columns[0]]);
    }

    private static Table Take(Table table, List<int> rows, List<Column> columns) =>
        Take(WithColumns(table, columns.Count > 0 ? columns : [table.Columns[0].Renamed("row")]), rows);

    private static double Times(double a, double b) =>
        Math.Abs(a) is > 1e-6 and < 1e13 && b is > 1e-9 and < 1e13 && (double)(decimal)a == a && (double)(decimal)b == b
            ? double.Parse(
                ((decimal)a * (decimal)b).ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            )
            : a * b;

    /// <summary>Headers and added values are often years.</summary>
    private static Column Typed(string name, string[] texts) =>
        texts.All(text => text is not ['0', _, ..] && long.TryParse(text, CultureInfo.InvariantCulture, out _))
            ? Column.OfIntegers(name, texts.Select(text => (long?)long.Parse(text, CultureInfo.InvariantCulture)))
            : Column.OfText(name, texts);
}
