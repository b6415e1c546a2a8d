using System.Globalization;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <param name="Cells">Null where missing.</param>
internal sealed record TextColumn(string Name, string?[] Cells);

/// <summary>
/// Gives a column of text the type that all its cells have. Any other column stays text, and the stage that needs
/// numbers from it names the cell at fault.
/// </summary>
internal static class CellTyping
{
    public static bool IsMissing(string text) =>
        text is "" or "NA" or "NaN" or "nan" or "N/A" or "n/a" or "#N/A" or "NULL" or ".";

    /// <summary>A number, or a date in digits.</summary>
    public static bool IsValue(string text) =>
        Numerals.IsNumber(text)
        || (
            text.Length >= 6
            && char.IsAsciiDigit(text[0])
            && text.All(c => char.IsAsciiDigit(c) || c is '-' or '/' or '.')
        );

    /// <param name="rows">Each cell's row in the file.</param>
    public static Column ToColumn(TextColumn column, IReadOnlyList<int> rows, DecimalMark mark)
    {
        var (name, cells) = column;
        if (Parse(cells, text => IsCode(text) ? null : Numerals.Parse(text, mark)) is { } numbers)
            return Column.OfNumbers(name, numbers);
        if (Parse(cells, ToDate) is { } dates)
            return Column.OfDates(name, dates);
        if (Parse(cells, text => bool.TryParse(text, out var flag) ? flag : (bool?)null) is { } flags)
            return Column.OfBooleans(name, flags);

        // Later stages read text with a decimal point and no groups, so numbers among it are written so.
        var stray =
            mark == DecimalMark.Point
                ? -1
                : Array.FindIndex(cells, text =>
                    text is not null
                    && Numerals.Parse(text, mark) is null
                    && Numerals.Parse(text, DecimalMark.Point) is not null
                );
        if (
            stray >= 0
            && cells.Any(text => text?.Contains(',', StringComparison.Ordinal) == true && Numerals.IsNumber(text))
        )
            throw new TableFormatException(
                $"{Words.Quote(cells[stray]!)} has a point, but this column's decimals follow a comma. Use one decimal mark.",
                rows[stray],
                name
            );
        return Column.OfText(
            name,
            cells.Select(text =>
                text is not null && NeedsRewriting(text, mark) && Numerals.Parse(text, mark) is { } number
                    ? number.ToString(CultureInfo.InvariantCulture)
                    : text?.Replace('\u00A0', ' ')
            )
        );
    }

    private static bool NeedsRewriting(string text, DecimalMark mark) =>
        text.Contains(',', StringComparison.Ordinal)
        || (mark == DecimalMark.Comma && text.Contains('.', StringComparison.Ordinal));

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
    private static bool IsCode(string text) =>
        (text.Length > 15 || text is ['0', _, ..]) && text.All(char.IsAsciiDigit);

    private static DateOnly? ToDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;
}
