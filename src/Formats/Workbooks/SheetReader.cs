using System.Globalization;
using ExcelDataReader;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Workbooks;

/// <summary>
/// Turns a sheet's cells into the text that a text file would hold, so that one set of rules reads both kinds of file.
/// </summary>
/// <param name="errors">The text of the cells that <see cref="ErrorCells"/> found.</param>
/// <param name="mark">The decimal mark that the user has set, if any.</param>
internal sealed class SheetReader(
    IExcelDataReader sheet,
    Dictionary<CellAddress, string> errors,
    DecimalMark? mark,
    Reading reading
)
{
    private bool hasWarnedOfPoint;

    /// <summary>The rows that have any content, each without its trailing empty cells.</summary>
    public List<TextRecord> ReadRecords()
    {
        var records = new List<TextRecord>();
        var cells = new string[sheet.FieldCount];
        for (var row = 1; sheet.Read(); row++)
        {
            for (var column = 0; column < cells.Length; column++)
                cells[column] = ReadCell(row, column);

            var width = cells.AsSpan().LastIndexOfAnyExcept("") + 1;
            if (width > 0)
                records.Add(new TextRecord(row, cells[..width]));
        }

        return records;
    }

    private static string DateText(DateTime time)
    {
        var format = time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a number format such as "000" pads with zeros, as is done for codes.</summary>
    private static bool PadsWithZeros(string? format) => format?.Length > 1 && format.All(symbol => symbol == '0');

    /// <summary>Whether the text is like 1.234, which either decimal mark can read.</summary>
    private static bool PointMayGroup(string text) =>
        text.Contains('.', StringComparison.Ordinal)
        && Numerals.Parse(text, DecimalMark.Point) is not null
        && Numerals.Parse(text, DecimalMark.Comma) is not null;

    private string ReadCell(int row, int column)
    {
        var value = sheet.GetValue(column);
        var text = errors.GetValueOrDefault(new CellAddress(row, column)) ?? TextOf(value, column);
        TableLimits.CheckCell(text, row);
        if (value is string)
            WarnOfFirstAmbiguousPoint(text, row);
        return text;
    }

    private string TextOf(object? value, int column) =>
        value switch
        {
            null => "",
            double number => NumberText(number, column),
            DateTime time => DateText(time),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };

    private string NumberText(double number, int column)
    {
        if (double.IsInteger(number))
        {
            var format = sheet.GetNumberFormatString(column);
            if (PadsWithZeros(format))
                return number.ToString(format, CultureInfo.InvariantCulture);
        }

        // The user's mark is for numbers typed as text. True numbers are given it too, so that a column has one mark.
        var text = number.ToString(CultureInfo.InvariantCulture);
        return mark == DecimalMark.Comma ? text.Replace('.', ',') : text;
    }

    /// <summary>
    /// Only here can a number typed as text be told from a true number, whose point is never in doubt.
    /// </summary>
    private void WarnOfFirstAmbiguousPoint(string text, int row)
    {
        if (mark is not null || hasWarnedOfPoint || !PointMayGroup(text))
            return;

        hasWarnedOfPoint = true;
        reading.Remark(
            Severity.Warning,
            "three-decimals",
            $"{Words.Quote(text)} is typed as text, and its point could group thousands. "
                + "Set 'decimal: point' if it is a fraction, or else 'decimal: comma'.",
            row
        );
    }
}
