using System.Text;

namespace Pipeline.Formats.Drawing;

/// <summary>Makes users' text safe to put in a figure or a page.</summary>
internal static class Markup
{
    /// <summary>Text that stays text, on one line, in HTML or XML content and in a quoted attribute.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
            safe.Append(Escape(rune));
        return safe.ToString();
    }

    private static string Escape(Rune rune) =>
        rune.Value switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            '\'' => "&#39;",

            // XML forbids these two code points and most control characters. The other controls would break a line.
            0xFFFE or 0xFFFF => " ",
            _ => Rune.IsControl(rune) ? " " : rune.ToString(),
        };
}
