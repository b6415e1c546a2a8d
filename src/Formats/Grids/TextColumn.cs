namespace Pipeline.Formats.Grids;

/// <summary>One column of a file, before its cells are given a type.</summary>
/// <param name="Cells">Null where a value is missing.</param>
/// <param name="FileRows">Each cell's row number in the file, for messages.</param>
internal sealed record TextColumn(string Name, string?[] Cells, IReadOnlyList<int> FileRows);
