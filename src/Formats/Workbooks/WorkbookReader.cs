using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Workbooks;

/// <summary>Reads one sheet of an xlsx or xls file. A formula gives the value that was saved with it.</summary>
internal static class WorkbookReader
{
    public static bool Recognises(ReadOnlySpan<byte> content) =>
        content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static FileTable Read(InputFile file, Dialect dialect, Reading reading)
    {
        List<TextRecord> records;
        try
        {
            using var zip = file.Content[0] == 'P' ? new ZipArchive(file.Open()) : null;
            if (zip?.Entries.Sum(entry => (double)entry.Length) > TableLimits.UnpackedBytes)
                throw new TableFormatException(
                    $"this workbook unpacks to more than {Words.Count(TableLimits.UnpackedBytes)} bytes. Save the sheet by itself, or as CSV."
                );

            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var book = ExcelReaderFactory.CreateReader(file.Open());
            var sheet = reading.Detected["sheet"] = Choose(book, dialect.Sheet);
            TableLimits.Check(book.RowCount, book.FieldCount);
            records = Records(book, zip is null ? [] : ErrorCells.Of(zip, sheet), dialect.DecimalMark, reading);
        }
        catch (Exception fault) when (fault is not TableFormatException)
        {
            // The library reports a damaged or locked file with many types of exception.
            throw new TableFormatException(
                $"this cannot be read as an Excel workbook ({fault.Message.TrimEnd('.')}). Remove any password, and save it again as xlsx or CSV."
            );
        }

        if (records.Find(record => record.Cells.Contains(ErrorCells.Uncalculated)) is { } blank)
            reading.Remark(
                Severity.Warning,
                "uncalculated",
                "a formula here was saved without its value. Open the file in Excel, and save it again.",
                blank.Row
            );
        var read = GridReader.Read(records, dialect, null, reading);
        if (
            file.Content[0] != 'P'
            && read.Table.Columns.Any(column => Enumerable.Range(0, column.Length).Any(row => column[row] is null))
        )
            reading.Remark(
                Severity.Note,
                "xls-errors",
                "some cells are empty. In an xls file, an error such as #DIV/0! cannot be told from that, so check for any, or save it as xlsx."
            );
        return read;
    }

    /// <summary>Moves to the sheet named, or else to the only visible one with anything in it.</summary>
    private static string Choose(IExcelDataReader book, string? wanted)
    {
        var sheets = new List<(string Name, bool IsUsed)>();
        do
        {
            sheets.Add((book.Name, book.VisibleState is null or "visible" && HasContent(book)));
        } while (book.NextResult());

        var chosen = sheets.FindAll(sheet =>
            wanted is null ? sheet.IsUsed : sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (chosen.Count != 1)
        {
            throw new TableFormatException(
                wanted is not null
                    ? $"there is no sheet {Words.Quote(wanted)}. {Words.Suggest(wanted, sheets.Select(sheet => sheet.Name))}"
                : chosen.Count == 0 ? "no visible sheet has anything in it. Check the file."
                : $"the workbook has the sheets {Words.List(chosen.Select(sheet => Words.Quote(sheet.Name)))}. Name one with the setting 'sheet'. To use several, give each an 'ingest' stage, and stack them with the input 'append'."
            );
        }

        book.Reset();
        for (var i = 0; i < sheets.IndexOf(chosen[0]); i++)
            book.NextResult();
        return chosen[0].Name;
    }

    private static bool HasContent(IExcelDataReader sheet)
    {
        // One that is too large to search is refused if it is chosen.
        var found = (double)sheet.RowCount * sheet.FieldCount > TableLimits.Cells;
        while (!found && sheet.Read())
            found = Enumerable.Range(0, sheet.FieldCount).Any(column => !sheet.IsDBNull(column));
        return found;
    }

    private static List<TextRecord> Records(
        IExcelDataReader sheet,
        Dictionary<(int, int), string> errors,
        DecimalMark? mark,
        Reading reading
    )
    {
        var isSettled = mark is not null;
        var (records, cells) = (new List<TextRecord>(), new string[sheet.FieldCount]);
        for (var row = 1; sheet.Read(); row++)
        {
            for (var i = 0; i < cells.Length; i++)
            {
                TableLimits.CheckCell(
                    (cells[i] = errors.GetValueOrDefault((row, i)) ?? Text(sheet, i, mark)).Length,
                    row
                );
                if (isSettled || sheet.GetValue(i) is not string || !PointMayGroup(cells[i]))
                    continue;
                reading.Remark(
                    Severity.Warning,
                    "three-decimals",
                    $"{Words.Quote(cells[i])} is typed as text, and its point could group thousands. Set 'decimal: point' if it is a fraction, or else 'decimal: comma'.",
                    row
                );
                isSettled = true;
            }

            if (cells.AsSpan().LastIndexOfAnyExcept("") is >= 0 and var last)
                records.Add(new TextRecord(row, cells[..(last + 1)]));
        }

        return records;
    }

    private static bool PointMayGroup(string text) =>
        text.Contains('.', StringComparison.Ordinal)
        && Numerals.Parse(text, DecimalMark.Point) is not null
        && Numerals.Parse(text, DecimalMark.Comma) is not null;

    /// <summary>A cell as a text file would hold it. A true number is written with the mark that the user gave for those typed as text.</summary>
    private static string Text(IExcelDataReader sheet, int column, DecimalMark? mark) =>
        sheet.GetValue(column) switch
        {
            null => "",
            double code
                when double.IsInteger(code)
                    && sheet.GetNumberFormatString(column) is ['0', '0', ..] zeros
                    && zeros.All(c => c == '0') => code.ToString(zeros, CultureInfo.InvariantCulture),
            double number => number
                .ToString(CultureInfo.InvariantCulture)
                .Replace('.', mark == DecimalMark.Comma ? ',' : '.'),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
        };
}
