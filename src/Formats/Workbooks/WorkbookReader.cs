using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Workbooks;

/// <summary>Reads one sheet of an xlsx or xls file. A formula gives the value that was saved with it.</summary>
internal static class WorkbookReader
{
    /// <summary>The first bytes of a zip archive, which is what an xlsx file is.</summary>
    private static ReadOnlySpan<byte> XlsxSignature => [(byte)'P', (byte)'K', 3, 4];

    /// <summary>The first bytes of an OLE compound file, which is what an xls file is.</summary>
    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Recognises(ReadOnlySpan<byte> content) =>
        content.StartsWith(XlsxSignature) || content.StartsWith(XlsSignature);

    public static FileTable Read(InputFile file, Dialect dialect, Reading reading)
    {
        var records = ReadRecords(file, dialect, reading);
        WarnOfUncalculatedFormula(records, reading);

        var read = GridReader.Read(records, dialect, delimiter: null, reading);
        if (!IsXlsx(file) && read.Table.Columns.Any(HasMissingCell))
        {
            reading.Remark(
                Severity.Note,
                "xls-errors",
                "some cells are empty. In an xls file, an error such as #DIV/0! cannot be told from that, "
                    + "so check for any, or save it as xlsx."
            );
        }

        return read;
    }

    private static bool IsXlsx(InputFile file) => file.Content.StartsWith(XlsxSignature);

    private static List<TextRecord> ReadRecords(InputFile file, Dialect dialect, Reading reading)
    {
        try
        {
            using var zip = IsXlsx(file) ? new ZipArchive(file.Open()) : null;
            if (zip is not null)
                CheckUnpackedSize(zip);

            // ExcelDataReader needs the old Windows code pages, which .NET does not load by default.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var book = ExcelReaderFactory.CreateReader(file.Open());
            var sheetName = SheetChoice.MoveTo(book, dialect.Sheet);
            reading.Detected["sheet"] = sheetName;
            TableLimits.CheckSize(book.RowCount, book.FieldCount);

            var errors = zip is null ? [] : ErrorCells.Find(zip, sheetName);
            return new SheetReader(book, errors, dialect.DecimalMark, reading).ReadRecords();
        }
        catch (Exception fault) when (fault is not TableFormatException)
        {
            // The library reports a damaged or locked file with many types of exception.
            var cause = fault.Message.TrimEnd('.');
            throw new TableFormatException(
                $"this cannot be read as an Excel workbook ({cause}). "
                    + "Remove any password, and save it again as xlsx or CSV."
            );
        }
    }

    private static void CheckUnpackedSize(ZipArchive zip)
    {
        var unpackedBytes = zip.Entries.Sum(entry => (double)entry.Length);
        if (unpackedBytes > TableLimits.MostUnpackedBytes)
        {
            throw new TableFormatException(
                $"this workbook unpacks to more than {Words.Count(TableLimits.MostUnpackedBytes)} bytes. "
                    + "Save the sheet by itself, or as CSV."
            );
        }
    }

    private static void WarnOfUncalculatedFormula(List<TextRecord> records, Reading reading)
    {
        var first = records.Find(record => record.Cells.Contains(ErrorCells.Uncalculated));
        if (first is null)
            return;

        reading.Remark(
            Severity.Warning,
            "uncalculated",
            "a formula here was saved without its value. Open the file in Excel, and save it again.",
            first.Row
        );
    }

    private static bool HasMissingCell(Column column) =>
        Enumerable.Range(0, column.Length).Any(row => column[row] is null);
}
