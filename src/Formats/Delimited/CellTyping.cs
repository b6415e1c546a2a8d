using System.Globalization;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Delimited;

/// <summary>
/// Gives a column of text the type that all its cells have. Any other column stays text, and the stage that needs
/// numbers from it names the cell at fault.
/// </summary>
internal static class CellTyping
{
    /// <param name="rows">Each cell's row in the file.</param>
    public static Column ToColumn(string name, string[] texts, IReadOnlyList<int> rows, DecimalMark mark)
    {
        var cells = Array.ConvertAll(texts, text => text is "" or "NA" or "NaN" or "N/A" or "#N/A" or "." ? null : text.Replace('\u00A0', ' '));
        if (Parse(cells, text => IsCode(text) ? null : ToNumber(text, mark)) is { } numbers)
            return Column.OfNumbers(name, numbers);
        if (Parse(cells, ToDate) is { } dates)
            return Column.OfDates(name, dates);
        if (Parse(cells, text => bool.TryParse(text, out var flag) ? flag : (bool?)null) is { } flags)
            return Column.OfBooleans(name, flags);
        if (mark == DecimalMark.Point)
            return Column.OfText(name, cells);

        // Later stages read text with a decimal point, so they would take 1.234 for a fraction and refuse 1,5.
        var stray = Array.FindIndex(cells, text => text is not null && ToNumber(text, mark) is null && ToNumber(text, DecimalMark.Point) is not null);
        return stray < 0
            ? Column.OfText(name, cells.Select(text => text is not null && ToNumber(text, mark) is not null ? text.Replace(',', '.') : text))
            : throw new TableFormatException(
                $"{Words.Quote(texts[stray])} has a point, but this file's decimals follow a comma. Remove thousands separators, or use one decimal mark.",
                rows[stray],
                name);
    }

    private static T?[]? Parse<T>(string?[] cells, Func<string, T?> parse)
        where T : struct
    {
        var values = new T?[cells.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i] is { } text && (values[i] = parse(text)) is null)
                return null;
        }

        return values;
    }

    /// <summary>Digits that a number would not give back: a leading zero, or more than a double holds.</summary>
    private static bool IsCode(string text) => (text.Length > 15 || text is ['0', _, ..]) && text.All(char.IsAsciiDigit);

    private static double? ToNumber(string text, DecimalMark mark)
    {
        if (mark == DecimalMark.Comma)
        {
            if (text.Contains('.', StringComparison.Ordinal))
                return null;
            text = text.Replace(',', '.');
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;
    }

    private static DateOnly? ToDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;
}
