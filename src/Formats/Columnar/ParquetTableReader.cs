using Parquet;
using Parquet.Schema;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Reads flat Parquet files, both ours and other programs'.</summary>
internal static class ParquetTableReader
{
    public static bool Recognises(ReadOnlySpan<byte> content) => content.StartsWith("PAR1"u8);

    /// <param name="isOurs">Whether a stage wrote the file. The limits on input tables then do not apply.</param>
    public static Table Read(Stream stream, bool isOurs = false)
    {
        try
        {
            return ReadAsync(stream, isOurs).GetAwaiter().GetResult();
        }
        catch (Exception exception) when (exception is not TableFormatException)
        {
            // Parquet.Net reports a damaged file with many types of exception.
            throw new TableFormatException(
                $"this Parquet file cannot be read ({exception.Message}). Write it again, or save it as CSV."
            );
        }
    }

    private static async Task<Table> ReadAsync(Stream stream, bool isOurs)
    {
        var options = new ParquetOptions { UseDateOnlyTypeForDates = true };
        await using var reader = await ParquetReader.CreateAsync(stream, options);
        var rowCount = reader.RowGroups.Sum(group => group.RowCount);
        if (!isOurs)
            TableLimits.CheckSize(rowCount, reader.Schema.Fields.Count);

        var columns = new List<Column>();
        foreach (var field in reader.Schema.Fields)
        {
            var columnReader = new ParquetColumnReader(reader, RequireFlat(field), (int)rowCount);
            columns.Add(SpellingMetadata.Restore(await columnReader.Read(), reader.CustomMetadata));
        }

        return new Table(columns);
    }

    private static DataField RequireFlat(Field field)
    {
        if (field is DataField { IsArray: false } flat)
            return flat;

        throw new TableFormatException(
            "it holds lists or records, and a table's cells are single values. Flatten or drop it.",
            column: field.Name
        );
    }
}
