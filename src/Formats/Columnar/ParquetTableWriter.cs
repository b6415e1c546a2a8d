using Parquet;
using Parquet.Schema;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Writes a table as a Parquet file of one row group, with the same bytes on every machine.</summary>
internal static class ParquetTableWriter
{
    public static byte[] Write(Table table) => WriteAsync(table).GetAwaiter().GetResult();

    private static async Task<byte[]> WriteAsync(Table table)
    {
        var fields = table.Columns.Select(FieldFor).ToArray();

        // Snappy's bytes vary with the processor, and Zstd's do not.
        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Zstd,
            CompressionLevel = System.IO.Compression.CompressionLevel.Fastest,
        };
        using var stream = new MemoryStream();

        // The file is complete only when its writer has been disposed of.
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options))
        {
            if (table.Columns.Any(column => column.HasSpellings))
                writer.CustomMetadata = SpellingMetadata.Of(table);

            using var group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(table.Columns))
                await WriteColumn(group, field, column);
        }

        return stream.ToArray();
    }

    private static DataField FieldFor(Column column) =>
        column.Type switch
        {
            ColumnType.Integer => new DataField<long?>(column.Name),
            ColumnType.Number => new DataField<double?>(column.Name),
            ColumnType.Boolean => new DataField<bool?>(column.Name),
            ColumnType.Date => new DataField<DateOnly?>(column.Name),
            _ => new DataField<string?>(column.Name),
        };

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, Column column) =>
        column.Type switch
        {
            ColumnType.Integer => group.WriteAsync<long>(field, column.Cells<long?>().ToArray()),
            ColumnType.Number => group.WriteAsync<double>(field, column.Cells<double?>().ToArray()),
            ColumnType.Boolean => group.WriteAsync<bool>(field, column.Cells<bool?>().ToArray()),
            ColumnType.Date => group.WriteAsync<DateOnly>(field, column.Cells<DateOnly?>().ToArray()),
            _ => group.WriteAsync(field, column.Cells<string?>().ToArray()),
        };
}
