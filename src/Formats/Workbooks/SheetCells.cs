using System.Globalization;
using ExcelDataReader;
using Pipeline.Formats.Grids;

namespace Pipeline.Formats.Workbooks;

/// <summary>A cell that has more than a format.</summary>
/// <param name="Value">A number, a date, text and so on. Null for an error, or a formula with no result.</param>
/// <param name="Format">Its number format, such as "000".</param>
/// <param name="Error">Such as #DIV/0!.</param>
internal readonly record struct SheetCell(
    CellAddress Address,
    object? Value,
    string? Format,
    string? Error = null,
    FormulaResult Result = FormulaResult.NoFormula
);

/// <summary>Lists the filled cells of the sheet at which ExcelDataReader stands, row by row.</summary>
/// <param name="package">Null for an xls file.</param>
internal sealed class SheetCells(IExcelDataReader book, XlsxPackage? package)
{
    /// <summary>The serial number of 1 January 1904 among dates that count from 1900.</summary>
    private const int DaysFrom1900To1904 = 1462;

    private const int MostXlsColumns = 256;

    /// <summary>The cells within a range. The sheet can be listed only once.</summary>
    public IEnumerable<SheetCell> Within(GridRange range) => package is null ? OfXls(range) : OfXlsx(package, range);

    private static TableFormatException Misread(CellAddress address) =>
        new($"cell {address} is stored in an unusual way. Open the file in Excel, and save it again.", address.Row);

    private static DateTime? IsoDate(string? text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.DateTime
            : null;

    private IEnumerable<SheetCell> OfXls(GridRange range)
    {
        // A damaged file may claim thousands of millions of cells, which would take long to find empty.
        if (book.FieldCount > MostXlsColumns)
            throw new InvalidDataException("The sheet is wider than an xls file can be.");

        for (var row = 1; row <= range.Last.Row && book.Read(); row++)
        {
            for (var column = 0; column < book.FieldCount; column++)
            {
                var address = new CellAddress(row, column);
                if (range.Contains(address) && !book.IsDBNull(column))
                    yield return new SheetCell(address, book.GetValue(column), book.GetNumberFormatString(column));
            }
        }
    }

    /// <summary>
    /// The XML says which cells to ask the library for. So an empty cell that is formatted costs nothing, however far
    /// off it lies, and a cell that the library loses is noticed.
    /// </summary>
    private IEnumerable<SheetCell> OfXlsx(XlsxPackage xlsx, GridRange range)
    {
        var rowsRead = 0;
        var lastColumn = 0;
        foreach (var cell in xlsx.Cells(book.Name).Where(cell => range.Contains(cell.Address)))
        {
            var (row, column) = cell.Address;
            lastColumn = Math.Max(lastColumn, column);
            TableLimits.CheckExtent(range.First, new CellAddress(row, lastColumn));

            while (rowsRead < row && book.Read())
                rowsRead++;
            if (rowsRead != row || column < 0 || column >= book.FieldCount)
                throw Misread(cell.Address);

            var value = Corrected(book.GetValue(column), cell, xlsx.CountsFrom1904);
            if (value is null && cell.Error is null && !string.IsNullOrWhiteSpace(cell.Saved) && cell.Type != "s")
                throw Misread(cell.Address);

            yield return new SheetCell(
                cell.Address,
                value,
                book.GetNumberFormatString(column),
                cell.Error,
                cell.Result
            );
        }
    }

    /// <summary>The library knows only the forms that Excel itself writes. Other programs use the rest.</summary>
    private static object? Corrected(object? value, XlsxCell cell, bool countsFrom1904)
    {
        if (value is DateTime && countsFrom1904 && cell.Number is { } serial)
            return DateTime.FromOADate(serial + DaysFrom1900To1904);
        if (cell is { Type: "b", Saved: "true" })
            return true;
        if (cell.Type == "d" && value is string && cell.Saved!.Contains('-', StringComparison.Ordinal))
            return IsoDate(cell.Saved) ?? value;
        return value is null && cell.HasRichText ? cell.RichText : value;
    }
}
