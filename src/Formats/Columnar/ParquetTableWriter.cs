using Parquet;
using Parquet.Schema;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Writes a table as a Parquet file of one row group, with the same bytes on every machine.</summary>
internal static class ParquetTableWriter
{
    /// <summary>About what a column's name and statistics take.</summary>
    private const int BytesPerColumn = 400;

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
        var likelySize = LikelySize(table);
        LargeTables.MakeRoomFor(likelySize);
        using var stream = new MemoryStream(likelySize);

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

    /// <summary>
    /// Draws hardly compress. A stream that grew to hold a large table of them would need twice its size at once.
    /// </summary>
    private static int LikelySize(Table table)
    {
        var numberColumns = table.Columns.Count(column => column.Type == ColumnType.Number);
        var bytes = numberColumns * ((long)sizeof(double) * table.RowCount + BytesPerColumn);
        return (int)Math.Min(bytes, Array.MaxLength);
    }

    private static double?[] NullableNumbers(Column column)
    {
        var numbers = column.Numbers;
        var cells = new double?[numbers.Length];
        for (var row = 0; row < cells.Length; row++)
            cells[row] = double.IsNaN(numbers[row]) ? null : numbers[row];
        return cells;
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
            ColumnType.Number => group.WriteAsync<double>(field, NullableNumbers(column)),
            ColumnType.Boolean => group.WriteAsync<bool>(field, column.Cells<bool?>().ToArray()),
            ColumnType.Date => group.WriteAsync<DateOnly>(field, column.Cells<DateOnly?>().ToArray()),
            _ => group.WriteAsync(field, column.Cells<string?>().ToArray()),
        };
}
