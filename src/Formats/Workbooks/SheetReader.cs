using System.Globalization;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Workbooks;

/// <summary>
/// Turns a sheet's cells into the text that a text file would hold, so that one set of rules reads both kinds of file.
/// </summary>
/// <param name="mark">The decimal mark that the user has set, if any.</param>
/// <param name="formulas">Is told of every cell that is read. Null for an xls file.</param>
internal sealed class SheetReader(DecimalMark? mark, Formulas? formulas, Reading reading)
{
    private readonly List<TextRecord> records = [];
    private readonly List<string> texts = [];
    private int row;
    private bool hasWarnedOfPoint;

    /// <summary>The rows that have any content, each without its trailing empty cells.</summary>
    /// <param name="firstColumn">The column at which each record starts.</param>
    public List<TextRecord> ReadRecords(IEnumerable<SheetCell> cells, int firstColumn)
    {
        foreach (var cell in cells)
        {
            if (cell.Address.Row != row)
                EndRow();
            row = cell.Address.Row;

            formulas?.Add(cell);
            var text = ReadCell(cell);
            if (text.Length > 0)
                Put(text, cell.Address.Column - firstColumn);
        }

        EndRow();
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

    private void Put(string text, int index)
    {
        while (texts.Count <= index)
            texts.Add("");
        texts[index] = text;
    }

    private void EndRow()
    {
        if (texts.Count == 0)
            return;

        records.Add(new TextRecord(row, [.. texts]));
        texts.Clear();
    }

    private string ReadCell(SheetCell cell)
    {
        var text = TextOf(cell);
        TableLimits.CheckCell(text, row);
        if (cell.Value is string)
            WarnOfFirstAmbiguousPoint(text);
        return text;
    }

    private string TextOf(SheetCell cell) =>
        cell switch
        {
            { Error: { } error } => error,
            { Result: FormulaResult.Absent } => Formulas.Uncalculated,
            { Value: null } => "",
            { Value: double number } => NumberText(number, cell.Format),
            { Value: DateTime time } => DateText(time),
            _ => Convert.ToString(cell.Value, CultureInfo.InvariantCulture)!.Trim(),
        };

    private string NumberText(double number, string? format)
    {
        if (double.IsInteger(number) && PadsWithZeros(format))
            return number.ToString(format, CultureInfo.InvariantCulture);

        // The user's mark is for numbers typed as text. True numbers are given it too, so that a column has one mark.
        var text = number.ToString(CultureInfo.InvariantCulture);
        return mark == DecimalMark.Comma ? text.Replace('.', ',') : text;
    }

    /// <summary>
    /// Only here can a number typed as text be told from a true number, whose point is never in doubt.
    /// </summary>
    private void WarnOfFirstAmbiguousPoint(string text)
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
