using System.Globalization;
using System.Text.RegularExpressions;

namespace Pipeline.Formats.Grids;

/// <summary>Reads numbers as people write them, with either decimal mark and with thousands in groups.</summary>
internal static partial class Numerals
{
    /// <summary>The typographic minus sign, which text copied from a document may have in place of a hyphen.</summary>
    private const char MinusSign = '\u2212';

    /// <summary>Whether the text is a number under either decimal mark.</summary>
    public static bool IsNumber(string text) =>
        Parse(text, DecimalMark.Point) is not null || Parse(text, DecimalMark.Comma) is not null;

    /// <summary>Null unless the text is a finite number under this mark. Groups must have three digits.</summary>
    public static double? Parse(string text, DecimalMark mark)
    {
        if (text.Length == 0 || !CanStartNumber(text[0]))
            return null;

        // Most numbers need no rewriting. But under a decimal comma, a point must not be read as the decimal mark.
        var mayBePlain = mark == DecimalMark.Point || !text.Contains('.', StringComparison.Ordinal);
        var plain = mayBePlain ? ParsePlain(text) : null;
        return plain ?? ParseRewritten(text, mark);
    }

    private static bool CanStartNumber(char character) =>
        char.IsAsciiDigit(character) || character is '-' or '+' or '.' or ',' or MinusSign;

    /// <summary>Reads a number that has a decimal point, if any mark, and no groups.</summary>
    private static double? ParsePlain(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    private static double? ParseRewritten(string text, DecimalMark mark)
    {
        var decimalMark = mark == DecimalMark.Point ? '.' : ',';
        var otherMark = mark == DecimalMark.Point ? ',' : '.';
        var ungrouped = WithoutGroups(text.Replace(MinusSign, '-'), decimalMark);
        if (ungrouped.Contains(otherMark, StringComparison.Ordinal))
            return null;
        return ParsePlain(ungrouped.Replace(decimalMark, '.'));
    }

    private static string WithoutGroups(string text, char decimalMark)
    {
        var wholePart = GroupedWholePart().Match(text);
        if (!wholePart.Success)
            return text;

        var separator = wholePart.Groups["separator"].Value;
        if (separator[0] == decimalMark)
            return text;
        return wholePart.Value.Replace(separator, "", StringComparison.Ordinal) + text[wholePart.Length..];
    }

    /// <summary>
    /// One to three digits, and then groups of exactly three. The same separator comes before each group: a comma, a
    /// point, an apostrophe or any of the spaces that spreadsheets use.
    /// </summary>
    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}(?<separator>[,. '’\u00A0\u202F\u2009])[0-9]{3}(?:\k<separator>[0-9]{3})*(?![0-9eE])"
    )]
    private static partial Regex GroupedWholePart();
}
