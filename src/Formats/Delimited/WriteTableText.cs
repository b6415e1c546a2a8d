using System.Text.RegularExpressions;

namespace Pipeline.Formats.Delimited;

/// <summary>Rewrites what R's write.table does otherwise than RFC 4180.</summary>
internal static partial class WriteTableText
{
    private const string EscapedQuote = "\\\"";
    private const string TwoQuotes = "\"\"";

    /// <summary>
    /// The text with each quotation mark that follows a backslash doubled instead. A Windows path may also end in a
    /// backslash, so this is done only if it is what makes all the marks pair up.
    /// </summary>
    public static string WithQuotesDoubled(string text)
    {
        if (!text.Contains(EscapedQuote, StringComparison.Ordinal) || QuotesPairUp(text))
            return text;

        var doubled = text.Replace(EscapedQuote, TwoQuotes, StringComparison.Ordinal);
        return QuotesPairUp(doubled) ? doubled : text;
    }

    /// <summary>With na = "", an empty cell shows only as a second space, or one at an end of a line.</summary>
    public static bool MayHaveEmptyCells(string text) => SpacedHeader().IsMatch(text) && SpareSpace().IsMatch(text);

    /// <summary>Whether the first row begins with the name that R gives it by default.</summary>
    public static bool NumbersItsRows(string text) => FirstRowName().IsMatch(text);

    public static string WithEmptyCellsQuoted(string text) =>
        QuotedOrEmptyCell().Replace(text, cell => cell.Length > 0 ? cell.Value : TwoQuotes);

    private static bool QuotesPairUp(string text) =>
        !WholeQuotedCell().Replace(text, "").Contains('"', StringComparison.Ordinal);

    /// <summary>A cell in quotes, with any delimiter or an end of a line on each side.</summary>
    [GeneratedRegex("""(?<![^\s,;|])(?>("[^"]*")+)(?![^\s,;|])""")]
    private static partial Regex WholeQuotedCell();

    /// <summary>Names in quotes with one space between them, as write.table writes them by default.</summary>
    [GeneratedRegex("""\A"[^"\r\n]*"( "[^"\r\n]*")+[\r\n]""")]
    private static partial Regex SpacedHeader();

    [GeneratedRegex(@"\A[^\r\n]*[\r\n]+""1"" ")]
    private static partial Regex FirstRowName();

    [GeneratedRegex(@" ([ \r\n]|\z)|[\r\n] ")]
    private static partial Regex SpareSpace();

    [GeneratedRegex(@"""[^""]*""|(?<= )(?=[ \r\n]|\z)|(?<=[\r\n])(?= )")]
    private static partial Regex QuotedOrEmptyCell();
}
