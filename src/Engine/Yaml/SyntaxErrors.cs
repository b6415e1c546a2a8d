namespace Pipeline.Engine.Yaml;

/// <summary>Turns the parser's complaints into messages that say what to change.</summary>
internal static class SyntaxErrors
{
    /// <summary>A tab may be the cause of any complaint if it is on the line reported, or on the next.</summary>
    private const int NearbyLines = 2;

    /// <param name="cause">The parser's own words.</param>
    public static PipelineException Explain(string text, Position at, string cause)
    {
        var tab = FindIndentingTab(text, at, cause);
        if (tab is not null)
        {
            return new PipelineException(
                tab.ToString(),
                "this line is indented with a tab, which YAML forbids. Use spaces."
            );
        }

        var sentence = cause.TrimEnd('.');
        return new PipelineException(at.ToString(), $"this is not valid YAML. {sentence}. {Remedy(cause)}");
    }

    private static Position? FindIndentingTab(string text, Position at, string cause)
    {
        var lines = text.Split('\n');
        var first = Math.Max(at.Line - 1, 0);

        // When the scanner itself blames a tab, it reports where it began to look ahead, which may be lines earlier.
        var blamesTab = cause.Contains("tab", StringComparison.Ordinal);
        var end = blamesTab ? lines.Length : Math.Min(first + NearbyLines, lines.Length);
        for (var index = first; index < end; index++)
        {
            var line = lines[index];
            if (line.TrimStart(' ').StartsWith('\t'))
                return new Position(at.Source, Line: index + 1, Column: line.IndexOf('\t') + 1);
        }

        return null;
    }

    private static string Remedy(string cause)
    {
        // In double quotes, the backslashes of a Windows path start escapes.
        var isBadEscape =
            cause.Contains("escape", StringComparison.Ordinal)
            || cause.Contains("hexadecimal", StringComparison.Ordinal);
        return isBadEscape
            ? "Write a Windows path in single quotes, or with forward slashes."
            : "Check the indentation, that brackets and quotes are closed, and that text holding ': ' is in quotes.";
    }
}
