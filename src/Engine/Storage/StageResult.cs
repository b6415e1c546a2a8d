using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Storage;

/// <summary>All that a finished stage left. It holds no path, so it serves any run with the same key.</summary>
internal sealed record StageResult(IReadOnlyList<StoredTable> Tables, IReadOnlyList<Finding> Findings, Conclusion? Conclusion)
{
    public StoredTable? Find(string? name) => Tables.FirstOrDefault(table => table.Name == name);
}

/// <param name="Sha256">Of the Parquet file.</param>
/// <param name="ContentHash">Of the table's names, types and values.</param>
internal sealed record StoredTable(string Name, int Rows, string Sha256, string ContentHash, TableOrigin? Origin);

internal sealed record CacheEntry(string Key, StageResult Result, string Seal);
