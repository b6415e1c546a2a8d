using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Grids;

/// <summary>A table as it was read, with its columns still named by the file's own headers.</summary>
/// <param name="FileRows">Each row's number in the file, from 1.</param>
internal sealed record FileTable(Table Table, IReadOnlyList<int> FileRows)
{
    /// <summary>Whether the headers are a sampler's names for its parameters, in which case matters.</summary>
    public bool KeepsCase { get; init; }

    /// <summary>Each column's place among the cells of the records that it was made from, from 0.</summary>
    public IReadOnlyList<int> FileColumns { get; init; } = [];
}
