using System.Text;
using System.Text.RegularExpressions;

namespace Pipeline.Engine.Yaml;

/// <summary>
/// Undoes what Word, a mail program or a web page does to YAML: no-break spaces, characters of no width, curly quotes,
/// and dashes or bullets before the items of a list. Text in straight quotes is left as it is.
/// </summary>
internal static partial class PastedText
{
    private const string OddSpace = @"[\u00A0\u2000-\u200A\u202F\u205F\u3000]";

    /// <summary>A soft hyphen, a space or a joiner of no width, a mark of direction, or a byte order mark.</summary>
    private const string Invisible = @"[\u00AD\u200B\u200E\u200F\u202A-\u202E\u2060\uFEFF]";

    /// <summary>What may start an item of a list: an en dash, an em dash, a bullet or a hyphen.</summary>
    private const string Dashes = @"\u2013\u2014\u2022\-";

    /// <summary>Where a key or a value may start: after indentation, a dash or a colon, or within brackets.</summary>
    private const string AtValueStart = @"(?<=(^[\s-]*|:\s+|[\[{]\s*|[\[{].*,\s*))";

    private const string AtValueEnd = @"(?=\s*($|[,:\]}#]))";

    /// <summary>Each pattern below first passes over this, which is a key or a value in straight quotes.</summary>
    private const string Quoted = $"(?<quoted>(?=[\"']){AtValueStart}" + @"(""([^""\\]|\\.)*""|'([^']|'')*'))";

    /// <summary>A pattern that looks behind is slow on a long line, which no one pastes from a document.</summary>
    private const int LongestLine = 2_000;

    /// <summary>The text as it was before it was pasted. Each line keeps its number.</summary>
    public static string Mend(string text) =>
        Ascii.IsValid(text) ? text : string.Join('\n', text.Split('\n').Select(MendLine));

    private static string MendLine(string line)
    {
        if (line.Length > LongestLine || Ascii.IsValid(line))
            return line;

        line = ReplaceUnquoted(InvisibleCharacter(), line, _ => "");
        line = ReplaceUnquoted(SpacesOfLayout(), line, spaces => new string(' ', spaces.Length));
        line = Bullet().Replace(line, "-");
        return ReplaceUnquoted(CurlyQuoted(), line, match => InStraightQuotes(match.Groups["text"].Value));
    }

    private static string ReplaceUnquoted(Regex pattern, string line, Func<Match, string> replacement) =>
        pattern.Replace(line, match => match.Groups["quoted"].Success ? match.Value : replacement(match));

    /// <summary>Single quotes leave the backslashes of a Windows path alone.</summary>
    private static string InStraightQuotes(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    [GeneratedRegex($"{Quoted}|{Invisible}")]
    private static partial Regex InvisibleCharacter();

    /// <summary>Odd spaces beside YAML's own punctuation. One between two words may be part of a file's name.</summary>
    [GeneratedRegex($@"{Quoted}|(?<=^|[ :,\[{{{Dashes}]){OddSpace}+|{OddSpace}+(?=\s*($|[#,:\]}}]))")]
    private static partial Regex SpacesOfLayout();

    [GeneratedRegex($@"(?<=^ *)[{Dashes}](?=[ \t])")]
    private static partial Regex Bullet();

    [GeneratedRegex(
        $"{Quoted}|(?=[“”„‘’]){AtValueStart}([“”„](?<text>[^“”\"]*)[“”\"]|[‘’](?<text>.*?)[’']){AtValueEnd}"
    )]
    private static partial Regex CurlyQuoted();
}
