using System.Text.RegularExpressions;

namespace Pipeline.Engine.External.Sources;

/// <summary>Tells a table from the other things that a server may send with a status of success.</summary>
internal static partial class PageCheck
{
    /// <summary>A table that is set out with spaces has more numbers among its words than a message has.</summary>
    private const double LeastShareOfNumbers = 0.2;

    /// <summary>What the text is, as in "the server sent ...". Null if it may be a table.</summary>
    /// <param name="start">The first few thousand characters.</param>
    public static string? WhatElse(string start, string? mediaType)
    {
        if (JsonStart().IsMatch(start))
            return "JSON, which may be an error message";

        // Some servers call every answer HTML, so that label alone does not condemn what is plainly a table.
        var isCalledPage = mediaType is "text/html" or "application/xhtml+xml";
        var hasColumns = TwoAlikeLines().IsMatch(start);
        if (Markup().IsMatch(start) || (isCalledPage && !hasColumns))
            return "a web page, such as a login page";
        return !hasColumns && IsProse(start) ? "sentences, such as an error message" : null;
    }

    private static bool IsProse(string text)
    {
        var firstLine = text.Trim().Split('\n')[0].Trim();
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var numbers = words.Count(word => char.IsAsciiDigit(word[^1]));
        return firstLine.Contains(' ', StringComparison.Ordinal) && numbers < LeastShareOfNumbers * words.Length;
    }

    /// <summary>A tag at the very start, or anywhere one of those that make a page.</summary>
    [GeneratedRegex(@"\A\s*<[!?A-Za-z]|<(!doctype|html|head|body|form|script|meta)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();

    [GeneratedRegex("""\A\s*(\[\s*)?\{\s*["}]""")]
    private static partial Regex JsonStart();

    /// <summary>Two lines in a row that have the same separator.</summary>
    [GeneratedRegex(@"([,;\t|])[^\n]*\n[^\n]*\1")]
    private static partial Regex TwoAlikeLines();
}
