using System.Globalization;
using System.Text.RegularExpressions;

namespace Pipeline.Formats.Grids;

/// <summary>Numbers as people write them, with either decimal mark and with thousands in groups.</summary>
internal static partial class Numerals
{
    public static bool IsNumber(string text) =>
        (Parse(text, DecimalMark.Point) ?? Parse(text, DecimalMark.Comma)) is not null;

    /// <summary>Null unless the text is a finite number under this mark. Groups must be of three digits.</summary>
    public static double? Parse(string text, DecimalMark mark)
    {
        if (text.Length == 0 || !(char.IsAsciiDigit(text[0]) || text[0] is '-' or '+' or '.' or ',' or '−'))
            return null;
        if ((mark == DecimalMark.Point || !text.Contains('.', StringComparison.Ordinal)) && Plain(text) is { } plain)
            return plain;

        text = text.Replace('−', '-');
        var (own, other) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        if (
            Grouped().Match(text) is { Success: true } match
            && match.Groups[1].Value[0] is var separator
            && separator != own
        )
            text = text[..match.Length].Replace($"{separator}", "", StringComparison.Ordinal) + text[match.Length..];
        return text.Contains(other, StringComparison.Ordinal) ? null : Plain(text.Replace(own, '.'));
    }

    private static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([,. '’\u00A0\u202F\u2009])[0-9]{3}(?:\1[0-9]{3})*(?![0-9eE])")]
    private static partial Regex Grouped();
}
