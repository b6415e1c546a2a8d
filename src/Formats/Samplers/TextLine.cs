namespace Pipeline.Formats.Samplers;

/// <summary>A line of a file that is not blank, without the white space around it.</summary>
/// <param name="Row">Its number in the file, from 1.</param>
internal readonly record struct TextLine(int Row, string Text)
{
    /// <summary>The parts that spaces or tabs separate.</summary>
    public string[] Fields() => Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Lines are read only as they are asked for, so a look at the first of a long text is quick.</summary>
    public static IEnumerable<TextLine> AllOf(string text)
    {
        using var reader = new StringReader(text);
        var row = 0;
        while (reader.ReadLine() is { } line)
        {
            row++;
            if (!string.IsNullOrWhiteSpace(line))
                yield return new TextLine(row, line.Trim());
        }
    }
}
