using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Grids;

internal enum Delimiter
{
    Tab = '\t',
    Semicolon = ';',
    Bar = '|',
    Comma = ',',

    /// <summary>Any run of spaces and tabs.</summary>
    Whitespace = ' ',
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the user has said of a file. Whatever is null is detected.</summary>
internal sealed record Dialect
{
    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The rows before the header.</summary>
    public int? SkipRows { get; init; }

    /// <summary>Rows to leave out, by number. Once given, none is left out by guess.</summary>
    public IReadOnlyList<int>? DropRows { get; init; }

    /// <summary>The names of the first columns, in a file with no header.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>More ways of writing a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];
}

/// <summary>A row of cells that has some content.</summary>
/// <param name="Row">From 1, as a spreadsheet numbers it: a line break inside quotes starts no new row.</param>
internal sealed record TextRecord(int Row, string[] Cells, bool StartsQuoted = false)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string First => Array.Find(Cells, cell => cell.Length > 0) ?? "";

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>What reading a file found out, beside its table.</summary>
internal sealed class Reading
{
    /// <summary>For the manifest.</summary>
    public Dictionary<string, string> Detected { get; } = [];

    /// <summary>Whatever was left out or guessed. Their places are in the file.</summary>
    public List<Finding> Findings { get; } = [];

    public void Remark(Severity severity, string code, string message, int? row = null, string? column = null) =>
        Findings.Add(new Finding(severity, code, message, new Place(null, null, row, column)));
}

/// <summary>A table with the headers of its file, and each row's number there.</summary>
internal sealed record FileTable(Table Table, IReadOnlyList<int> FileRows);
