using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Grids;

/// <summary>A table as it was read, with its columns still named by the file's own headers.</summary>
/// <param name="FileRows">Each row's number in the file, from 1.</param>
internal sealed record FileTable(Table Table, IReadOnlyList<int> FileRows);
