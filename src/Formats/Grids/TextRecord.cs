namespace Pipeline.Formats.Grids;

/// <summary>A row of a text file or a sheet that has some content, with each cell as trimmed text.</summary>
/// <param name="Row">From 1, as a spreadsheet numbers it: a line break inside quotes starts no new row.</param>
/// <param name="StartsQuoted">Whether the first cell was in quotation marks, as R writes names.</param>
internal sealed record TextRecord(int Row, string[] Cells, bool StartsQuoted = false)
{
    /// <summary>Whether a cell that is not empty was without quotation marks, as R writes numbers.</summary>
    public bool HasBareCell { get; init; }

    /// <summary>The number of cells, empty ones included.</summary>
    public int Width => Cells.Length;

    /// <summary>The number of cells that are not empty.</summary>
    public int FilledCount => Cells.Count(cell => cell.Length > 0);

    /// <summary>The first cell that is not empty.</summary>
    public string FirstFilled => Array.Find(Cells, cell => cell.Length > 0) ?? "";

    /// <summary>The index of that cell.</summary>
    public int FirstFilledColumn => Array.FindIndex(Cells, cell => cell.Length > 0);

    /// <summary>Whether just one cell is filled. This is asked of every row, so it stops at the second.</summary>
    public bool HasOneCell => !Cells.AsSpan(FirstFilledColumn + 1).ContainsAnyExcept("");

    /// <summary>The cell in the first column, which may be empty.</summary>
    public string Leftmost => this[0];

    /// <summary>Whether any cell is a number or a date. A header has none.</summary>
    public bool HasValue => Cells.Any(CellTyping.IsValue);

    public bool HasNumber => Cells.Any(Numerals.IsNumber);

    /// <summary>A cell, which is empty if the row ends before it.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
