namespace Pipeline.Formats.Grids;

/// <summary>What separates the cells of a text file. Each value is the code of its character.</summary>
internal enum Delimiter
{
    Tab = '\t',
    Semicolon = ';',
    Bar = '|',
    Comma = ',',

    /// <summary>Any run of spaces and tabs.</summary>
    Whitespace = ' ',
}

/// <summary>Whether one and a half is written 1.5 or 1,5. The other mark may then group thousands.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the user has said of how a file is written. Whatever is null is detected.</summary>
internal sealed record Dialect
{
    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The name of the sheet to read from a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The only cells to read. The readers hand on records that start at its first column.</summary>
    public GridRange? Range { get; init; }

    /// <summary>How many rows come before the header.</summary>
    public int? SkipRows { get; init; }

    /// <summary>Rows to leave out, by number. If this is given, no closing row is left out by guesswork.</summary>
    public IReadOnlyList<int>? DropRows { get; init; }

    /// <summary>The names of the first columns, in a file with no header.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>More ways of writing a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];
}
