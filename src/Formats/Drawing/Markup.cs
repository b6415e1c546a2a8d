using System.Text;

namespace Pipeline.Formats.Drawing;

internal static class Markup
{
    /// <summary>Text that stays text, on one line, in HTML or XML content and in a quoted attribute.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            safe.Append(
                rune.Value switch
                {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '"' => "&quot;",
                    '\'' => "&#39;",
                    < ' ' or (>= 0x7F and <= 0x9F) or 0xFFFE or 0xFFFF => " ",
                    _ => rune.ToString(),
                }
            );
        }

        return safe.ToString();
    }

    /// <summary>Cut in the middle, because long names often differ only at an end.</summary>
    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : $"{text[..(most / 2)]}…{text[^(most - most / 2 - 1)..]}";
}
