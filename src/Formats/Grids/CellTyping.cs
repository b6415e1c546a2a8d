using System.Globalization;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>
/// Gives a column of text the type that all its cells have. Any other column stays text, and the stage that needs
/// numbers from it names the cell at fault.
/// </summary>
internal static class CellTyping
{
    /// <summary>The length of a date such as 1/7/19.</summary>
    private const int ShortestDate = 6;

    /// <summary>A double holds every whole number of up to this many digits exactly.</summary>
    private const int MostExactDigits = 15;

    private const char NoBreakSpace = '\u00A0';

    public static bool IsMissing(string text) =>
        text is "" or "NA" or "NaN" or "nan" or "N/A" or "n/a" or "#N/A" or "NULL" or ".";

    /// <summary>Whether a cell looks like data and not like a name: it is a number, or a date in digits.</summary>
    public static bool IsValue(string text) => Numerals.IsNumber(text) || LooksLikeDate(text);

    /// <summary>Null unless the text is a number, and not a code such as 007.</summary>
    public static double? ParseNumber(string text, DecimalMark mark) =>
        IsCode(text) ? null : Numerals.Parse(text, mark);

    public static Column ToColumn(TextColumn column, DecimalMark mark)
    {
        var numbers = ParseAll(column.Cells, text => ParseNumber(text, mark));
        if (numbers is not null)
            return Spellings.OfNumbers(Column.OfNumbers(column.Name, numbers), column.Cells);

        var dates = ParseAll(column.Cells, ParseDate);
        if (dates is not null)
            return Spellings.OfDates(Column.OfDates(column.Name, dates), column.Cells);

        var flags = ParseAll(column.Cells, ParseFlag);
        if (flags is not null)
            return Column.OfBooleans(column.Name, flags);

        if (mark == DecimalMark.Comma)
            CheckNoDecimalPoint(column);
        return ToTextColumn(column, mark);
    }

    private static bool LooksLikeDate(string text) =>
        text.Length >= ShortestDate
        && char.IsAsciiDigit(text[0])
        && text.All(character => char.IsAsciiDigit(character) || character is '-' or '/' or '.');

    /// <summary>Digits that a number would not give back: they have a leading zero, or are too many.</summary>
    private static bool IsCode(string text)
    {
        var hasLeadingZero = text.Length > 1 && text[0] == '0';
        return (hasLeadingZero || text.Length > MostExactDigits) && text.All(char.IsAsciiDigit);
    }

    /// <summary>Null unless every cell that is not missing can be parsed.</summary>
    private static T?[]? ParseAll<T>(string?[] cells, Func<string, T?> parse)
        where T : struct
    {
        var values = new T?[cells.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            var text = cells[i];
            if (text is null)
                continue;

            values[i] = parse(text);
            if (values[i] is null)
                return null;
        }

        return values;
    }

    private static DateOnly? ParseDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;

    private static bool? ParseFlag(string text) => bool.TryParse(text, out var flag) ? flag : null;

    /// <summary>Refuses a column that has some numbers with a decimal comma and others with a decimal point.</summary>
    private static void CheckNoDecimalPoint(TextColumn column)
    {
        var stray = Array.FindIndex(column.Cells, NeedsDecimalPoint);
        if (stray < 0 || !column.Cells.Any(IsNumberWithComma))
            return;

        throw new TableFormatException(
            $"{Words.Quote(column.Cells[stray]!)} has a point, but this column's decimals follow a comma. "
                + "Use one decimal mark.",
            column.FileRows[stray],
            column.Name
        );
    }

    private static bool NeedsDecimalPoint(string? text) =>
        text is not null
        && Numerals.Parse(text, DecimalMark.Comma) is null
        && Numerals.Parse(text, DecimalMark.Point) is not null;

    private static bool IsNumberWithComma(string? text) =>
        text is not null && text.Contains(',', StringComparison.Ordinal) && Numerals.IsNumber(text);

    /// <summary>
    /// Later stages read numbers from text with a decimal point and no groups of thousands, so a number in a column of
    /// text is rewritten in that form.
    /// </summary>
    private static Column ToTextColumn(TextColumn column, DecimalMark mark)
    {
        var texts = new string?[column.Cells.Length];
        var spellings = new string?[texts.Length];
        for (var row = 0; row < texts.Length; row++)
        {
            var typed = column.Cells[row];
            if (typed is null)
                continue;

            var rewritten = RewrittenNumber(typed, mark);
            texts[row] = rewritten ?? typed.Replace(NoBreakSpace, ' ');
            spellings[row] = rewritten is null ? null : typed;
        }

        return Column.OfText(column.Name, texts).WithSpellings(spellings);
    }

    /// <summary>Null unless the text is a number with a decimal comma or groups of thousands.</summary>
    private static string? RewrittenNumber(string text, DecimalMark mark)
    {
        var hasComma = text.Contains(',', StringComparison.Ordinal);
        var hasGroupingPoint = mark == DecimalMark.Comma && text.Contains('.', StringComparison.Ordinal);
        var number = hasComma || hasGroupingPoint ? Numerals.Parse(text, mark) : null;
        return number?.ToString(CultureInfo.InvariantCulture);
    }
}
