using System.Globalization;
using System.Text;
using DuckDB.NET.Data;
using NPOI.HSSF.UserModel;
using NPOI.SS.UserModel;
using NPOI.XSSF.UserModel;
using Table = Pipeline.Sdk.Tables.Table;

namespace Pipeline.Tests.Support;

/// <summary>A table as people and their programs save it. Workbooks are written by NPOI and Parquet by DuckDB, not by the code under test.</summary>
internal sealed record SavedAs
{
    public string Format { get; init; } = "text";

    public string Delimiter { get; init; } = ",";

    public string LineEnd { get; init; } = "\n";

    public Encoding Encoding { get; init; } = new UTF8Encoding(false);

    public string Decimal { get; init; } = ".";

    public string Thousands { get; init; } = "";

    public string Missing { get; init; } = "";

    /// <summary>A .NET pattern, "serial" or "doy".</summary>
    public string Dates { get; init; } = "yyyy-MM-dd";

    public bool Shouts { get; init; }

    /// <summary>Whether it has a title, blank rows and columns, a total and a footnote.</summary>
    public bool IsDressed { get; init; }

    public bool HasRowNames { get; init; }

    public bool HasHeader { get; init; } = true;

    public static IReadOnlyDictionary<string, SavedAs> All { get; } =
        new Dictionary<string, SavedAs>
        {
            ["Excel CSV"] = new()
            {
                LineEnd = "\r\n",
                Encoding = new UTF8Encoding(true),
                Dates = "M/d/yyyy",
                Thousands = ",",
            },
            ["Unicode text"] = new()
            {
                Delimiter = "\t",
                LineEnd = "\r\n",
                Encoding = Encoding.Unicode,
                Dates = "d-MMM",
                Shouts = true,
            },
            ["UTF-16 unmarked"] = new()
            {
                Encoding = new UnicodeEncoding(true, false),
                LineEnd = "\r",
                Dates = "serial",
                Missing = "NA",
            },
            ["German"] = new()
            {
                Delimiter = ";",
                Decimal = ",",
                Thousands = ".",
                Dates = "dd.MM.yyyy",
                Encoding = CodePagesEncodingProvider.Instance.GetEncoding(1252),
            },
            ["French"] = new()
            {
                Delimiter = ";",
                Decimal = ",",
                Thousands = "\u00A0",
                Dates = "dd/MM/yyyy",
            },
            ["R write.csv"] = new() { HasRowNames = true, Missing = "NA" },
            ["R write.table"] = new()
            {
                HasRowNames = true,
                Missing = "NA",
                Delimiter = " ",
            },
            ["aligned, no header"] = new()
            {
                Delimiter = "   ",
                Missing = ".",
                HasHeader = false,
                Dates = "doy",
            },
            ["a report"] = new()
            {
                IsDressed = true,
                Shouts = true,
                Dates = "d MMMM yyyy",
            },
            ["xlsx"] = new() { Format = "xlsx" },
            ["xlsx report"] = new()
            {
                Format = "xlsx",
                IsDressed = true,
                Dates = "serial",
            },
            ["xls"] = new() { Format = "xls", Shouts = true },
            ["Parquet"] = new() { Format = "parquet" },
        };

    public static byte[] Workbook(IWorkbook book, params (string Name, IEnumerable<object[]> Rows)[] sheets)
    {
        var dated = book.CreateCellStyle();
        dated.DataFormat = 14;
        foreach (var (name, rows) in sheets)
        {
            var sheet = book.CreateSheet(name);
            foreach (var (number, values) in rows.Index())
            {
                var row = sheet.CreateRow(number);
                foreach (var (column, value) in values.Index().Where(cell => cell.Item is not null))
                    Fill(row.CreateCell(column), value, dated);
            }
        }

        using var stream = new MemoryStream();
        book.Write(stream, leaveOpen: true);
        return stream.ToArray();
    }

    public void Write(Table table, string path)
    {
        if (Format == "parquet")
        {
            new SavedAs().Write(table, path + ".csv");
            using var database = new DuckDBConnection("DataSource=:memory:");
            database.Open();
            using var copy = database.CreateCommand();
            copy.CommandText =
                $"COPY (FROM read_csv('{path}.csv', auto_type_candidates = ['BOOLEAN', 'BIGINT', 'DOUBLE', 'DATE', 'VARCHAR'], sample_size = -1)) TO '{path}' (FORMAT parquet)";
            copy.ExecuteNonQuery();
            return;
        }

        var rows = Rows(table).ToList();
        File.WriteAllBytes(
            path,
            Format == "text"
                ?
                [
                    .. Encoding.GetPreamble(),
                    .. Encoding.GetBytes(
                        string.Concat(rows.Select(row => string.Join(Delimiter, row.Select(Text)) + LineEnd))
                    ),
                ]
                : Workbook(Format == "xls" ? new HSSFWorkbook() : new XSSFWorkbook(), ("Empty", []), ("Data", rows))
        );
    }

    private static void Fill(ICell cell, object value, ICellStyle dated)
    {
        if (value is DateOnly date)
        {
            cell.SetCellValue(date.ToDateTime(TimeOnly.MinValue));
            cell.CellStyle = dated;
        }
        else if (value is Action<ICell> own)
        {
            own(cell);
        }
        else if (value is long or double or int)
        {
            cell.SetCellValue(Convert.ToDouble(value, CultureInfo.InvariantCulture));
        }
        else
        {
            cell.SetCellValue(value.ToString());
        }
    }

    private IEnumerable<object[]> Rows(Table table)
    {
        object[] header =
        [
            .. table.Columns.Select(column =>
                Shouts ? $" {column.Name.ToUpperInvariant().Replace('_', ' ')} " : column.Name
            ),
        ];
        List<object[]> rows =
        [
            .. table
                .Rows()
                .Select(row =>
                    (object[])
                        [
                            .. HasRowNames ? [$"{row.Index + 1}"] : Array.Empty<object>(),
                            .. table.Columns.Select(column => Cell(column[row.Index])),
                        ]
                ),
        ];
        if (HasHeader)
            rows.Insert(0, HasRowNames && Delimiter == "," ? ["", .. header] : header);
        return !IsDressed
            ? rows
            :
            [
                ["Table 1. Från the survey"],
                [],
                .. rows.Take(3).Select(Indented),
                [],
                .. rows.Skip(3).Select(Indented),
                Indented(["Total", .. header.Skip(1).Select(_ => (object)7L)]),
                [],
                ["* Provisional"],
            ];

        static object[] Indented(object[] row) => [null, .. row];
    }

    private object Cell(object cell) =>
        cell is not DateOnly date
            ? cell
            : Dates switch
            {
                "serial" => (long)date.ToDateTime(TimeOnly.MinValue).ToOADate(),
                "doy" => (long)date.DayOfYear,
                _ => Format == "text" ? date.ToString(Dates, CultureInfo.InvariantCulture) : date,
            };

    private string Text(object cell)
    {
        var text = cell is long or double
            ? Number(Convert.ToDouble(cell, CultureInfo.InvariantCulture))
            : cell?.ToString() ?? Missing;
        return (cell is string && HasRowNames) || text.Contains(Delimiter[0], StringComparison.Ordinal)
            ? $"\"{text}\""
            : text;
    }

    /// <summary>Years are never grouped.</summary>
    private string Number(double value)
    {
        var parts = value.ToString(CultureInfo.InvariantCulture).Split('.');
        var whole =
            Math.Abs(value) >= 2100 && !parts[^1].Contains('E', StringComparison.Ordinal)
                ? long.Parse(parts[0], CultureInfo.InvariantCulture)
                    .ToString("N0", CultureInfo.InvariantCulture)
                    .Replace(",", Thousands, StringComparison.Ordinal)
                : parts[0];
        return string.Join(Decimal, parts.Skip(1).Prepend(whole));
    }
}
