using System.Text.Json;
using System.Text.Json.Nodes;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>
/// Keeps a table's spellings in a Parquet file's metadata, where they leave its columns as other programs expect them.
/// A column's entry is JSON. {"12.10": [[3, 2]]} says that two rows, from index 3, were typed as 12.10.
/// </summary>
internal static class SpellingMetadata
{
    private const string KeyPrefix = "pipeline.spellings.";

    /// <summary>An entry for each column that has spellings.</summary>
    public static Dictionary<string, string> Of(Table table) =>
        table.Columns.Where(column => column.HasSpellings).ToDictionary(KeyOf, Encode);

    /// <summary>A column with the spellings that its file's metadata gives it.</summary>
    /// <exception cref="InvalidDataException">The entry does not fit the column.</exception>
    public static Column Restore(Column column, IReadOnlyDictionary<string, string> metadata)
    {
        if (!metadata.TryGetValue(KeyOf(column), out var json))
            return column;

        try
        {
            return column.WithSpellings(Decode(json, column.Length));
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or IndexOutOfRangeException
            )
        {
            throw new InvalidDataException("A column's spellings are damaged.", fault);
        }
    }

    public static string Encode(Column column)
    {
        var runsBySpelling = new JsonObject();
        var row = 0;
        while (row < column.Length)
        {
            var length = RunLength(column, row);
            if (column.Spelling(row) is { } spelling)
            {
                runsBySpelling[spelling] ??= new JsonArray();
                runsBySpelling[spelling]!.AsArray().Add((JsonNode)new JsonArray(row, length));
            }

            row += length;
        }

        return runsBySpelling.ToJsonString();
    }

    private static string KeyOf(Column column) => KeyPrefix + column.Name;

    /// <summary>How many rows in a row have the spelling of the first.</summary>
    private static int RunLength(Column column, int first)
    {
        var end = first + 1;
        while (end < column.Length && column.Spelling(end) == column.Spelling(first))
            end++;
        return end - first;
    }

    private static string?[] Decode(string json, int rowCount)
    {
        var spellings = new string?[rowCount];
        using var document = JsonDocument.Parse(json);
        foreach (var entry in document.RootElement.EnumerateObject())
        {
            var spelling = entry.Name;
            foreach (var run in entry.Value.EnumerateArray())
                Array.Fill(spellings, spelling, startIndex: run[0].GetInt32(), count: run[1].GetInt32());
        }

        return spellings;
    }
}
