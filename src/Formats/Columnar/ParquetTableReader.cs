using System.Globalization;
using Parquet;
using Parquet.Schema;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Reads flat Parquet files, ours and other programs'.</summary>
internal static class ParquetTableReader
{
    public static bool Recognises(ReadOnlySpan<byte> content) => content.StartsWith("PAR1"u8);

    /// <param name="isOurs">Whether a stage wrote it, and so it may be of any size.</param>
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
        await using var reader = await ParquetReader.CreateAsync(
            stream,
            new ParquetOptions { UseDateOnlyTypeForDates = true }
        );
        var rows = reader.RowGroups.Sum(group => group.RowCount);
        if (!isOurs)
            TableLimits.Check(rows, reader.Schema.Fields.Count);

        var columns = new List<Column>();
        foreach (var field in reader.Schema.Fields)
        {
            if (field is not DataField { IsArray: false } flat)
                throw new TableFormatException(
                    "it holds lists or records, and a table's cells are single values. Flatten or drop it.",
                    column: field.Name
                );
            columns.Add(await ReadColumn(new ColumnSource(reader, flat, (int)rows)));
        }

        return new Table(columns);
    }

    private static async Task<Column> ReadColumn(ColumnSource source)
    {
        var name = source.Field.Name;
        return source.Field.ClrType switch
        {
            var t when t == typeof(long) => Column.OfIntegers(name, await source.Values<long>()),
            var t when t == typeof(int) => await Integers<int>(source),
            var t when t == typeof(uint) => await Integers<uint>(source),
            var t when t == typeof(ulong) => await Integers<ulong>(source),
            var t when t == typeof(short) => await Integers<short>(source),
            var t when t == typeof(ushort) => await Integers<ushort>(source),
            var t when t == typeof(byte) => await Integers<byte>(source),
            var t when t == typeof(sbyte) => await Integers<sbyte>(source),
            var t when t == typeof(double) => Column.OfNumbers(name, await source.Values<double>()),
            var t when t == typeof(float) => await AsPrinted<float>(source),
            var t when t == typeof(decimal) => await AsPrinted<decimal>(source),
            var t when t == typeof(bool) => Column.OfBooleans(name, await source.Values<bool>()),
            var t when t == typeof(DateOnly) => Column.OfDates(name, await source.Values<DateOnly>()),
            var t when t == typeof(DateTime) => Times(name, await source.Values<DateTime>()),
            var t when t == typeof(string) || t == typeof(ReadOnlyMemory<char>) => Column.OfText(
                name,
                await source.Strings()
            ),
            _ => throw new TableFormatException(
                "its type is not a number, text, date or true and false. Convert or drop it.",
                column: name
            ),
        };
    }

    private static async Task<Column> Integers<T>(ColumnSource source)
        where T : struct, IConvertible =>
        Column.OfIntegers(
            source.Field.Name,
            (await source.Values<T>()).Select(cell => cell?.ToInt64(CultureInfo.InvariantCulture))
        );

    /// <summary>The double nearest to the printed value, so that a float's 0.1 equals a CSV file's 0.1.</summary>
    private static async Task<Column> AsPrinted<T>(ColumnSource source)
        where T : struct, IConvertible =>
        Column.OfNumbers(
            source.Field.Name,
            (await source.Values<T>()).Select(cell =>
                double.Parse(cell?.ToString(CultureInfo.InvariantCulture) ?? "NaN", CultureInfo.InvariantCulture)
            )
        );

    private static Column Times(string name, DateTime?[] times) =>
        times.All(time => time is not { TimeOfDay.Ticks: > 0 })
            ? Column.OfDates(name, times.Select(time => time is { } day ? DateOnly.FromDateTime(day) : (DateOnly?)null))
            : Column.OfText(
                name,
                times.Select(time => time?.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture))
            );

    private sealed record ColumnSource(ParquetReader Reader, DataField Field, int Rows)
    {
        public async Task<T?[]> Values<T>()
            where T : struct =>
            Field.IsNullable
                ? await AcrossGroups<T?>((group, cells) => group.ReadAsync(Field, cells))
                : Array.ConvertAll(await AcrossGroups<T>((group, cells) => group.ReadAsync(Field, cells)), cell =>
                    (T?)cell
                );

        public Task<string?[]> Strings() => AcrossGroups<string?>((group, cells) => group.ReadAsync(Field, cells));

        private async Task<T[]> AcrossGroups<T>(Func<ParquetRowGroupReader, Memory<T>, ValueTask> read)
        {
            var cells = new T[Rows];
            var done = 0;
            for (var i = 0; i < Reader.RowGroupCount; i++)
            {
                using var group = Reader.OpenRowGroupReader(i);
                if (group.RowCount > 0)
                    await read(group, cells.AsMemory(done, (int)group.RowCount));
                done += (int)group.RowCount;
            }

            return cells;
        }
    }
}
