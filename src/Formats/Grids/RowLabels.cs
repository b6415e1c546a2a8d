using System.Text.RegularExpressions;

namespace Pipeline.Formats.Grids;

/// <summary>The words and signs with which totals and notes begin. Data may begin with them too.</summary>
internal static partial class RowLabels
{
    public static bool IsTotal(string label) => TotalLabel().IsMatch(label);

    public static bool IsNote(string label) => StartsWithSign(label) || NoteWord().IsMatch(label);

    /// <summary>Whether a label starts with the sign of a footnote or a comment.</summary>
    public static bool StartsWithSign(string label) => label is ['*' or '#' or '†' or '‡' or '¹' or '²' or '³', ..];

    /// <summary>Such as "Total", "Grand total:", "Mean (all years)" or "Sum 1990-2010".</summary>
    [GeneratedRegex(@"^((grand|sub)[ -]?)?(totals?|sum|mean|average)( ?[:(].*| [0-9].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();

    [GeneratedRegex("^(notes?|sources?|footnotes?) ?:", RegexOptions.IgnoreCase)]
    private static partial Regex NoteWord();
}
