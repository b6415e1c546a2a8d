namespace Pipeline.Formats.Grids;

/// <summary>Cells of one column whose true values are unknown. A file is refused only if they are used.</summary>
/// <param name="Header">The column's name in the table as it was read.</param>
/// <param name="FileRows">The rows of those cells. Null if the fault is with the whole column.</param>
/// <param name="Message">The cause and the remedy.</param>
internal sealed record UnreadCells(string Header, IReadOnlySet<int>? FileRows, string Message);
