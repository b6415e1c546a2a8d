using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Storage;

/// <summary>All that a finished stage left. It holds no path, so it serves any run with the same key.</summary>
internal sealed record StageResult(
    IReadOnlyList<StoredTable> Tables,
    IReadOnlyList<StoredFigure> Figures,
    IReadOnlyList<ShownTable> Shown,
    IReadOnlyList<Finding> Findings,
    Conclusion? Conclusion
)
{
    /// <summary>The hashes of its files.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public IEnumerable<string> Objects =>
        Tables.Select(table => table.Sha256).Concat(Figures.Select(figure => figure.Sha256));

    public StoredTable? Find(string? name) => Tables.FirstOrDefault(table => table.Name == name);
}

/// <param name="Sha256">Of the Parquet file.</param>
/// <param name="ContentHash">Of the table's names, types and values.</param>
internal sealed record StoredTable(string Name, int Rows, string Sha256, string ContentHash, TableOrigin? Origin);

internal sealed record StoredFigure(string Name, string Caption, string Sha256);

/// <summary>A table's first rows as the report prints them. Keeping these spares a cached run from opening Parquet.</summary>
/// <param name="Columns">Each starts with its name.</param>
internal sealed record ShownTable(
    string Name,
    string Description,
    bool IsDiagnostic,
    int Rows,
    IReadOnlyList<string[]> Columns
)
{
    private const int MostRows = 500;
    private const int MostColumns = 60;

    public static ShownTable Of(Output output, Table table) =>
        new(
            output.Name,
            output.Description,
            output.ShownIn == Section.Diagnostics,
            table.RowCount,
            [
                .. table
                    .Columns.Take(MostColumns)
                    .Select(column =>
                        Enumerable
                            .Range(0, Math.Min(MostRows, table.RowCount))
                            .Select(row => Cell(column, row))
                            .Prepend(column.Name)
                            .ToArray()
                    ),
            ]
        );

    /// <summary>A log likelihood in the thousands needs its fourth digit.</summary>
    private static string Cell(Column column, int row) =>
        column[row] is double number ? Words.Number(number, Math.Abs(number) >= 1000 ? 4 : 3) : column.Text(row) ?? "";
}

internal sealed record CacheEntry(string Key, StageResult Result, string Seal);
