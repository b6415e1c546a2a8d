using System.Globalization;
using Parquet;
using Parquet.Schema;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Reads one field of a Parquet file, from all its row groups, as the nearest type of column.</summary>
internal sealed class ParquetColumnReader(ParquetReader reader, DataField field, int rowCount)
{
    private const string TimestampFormat = "yyyy-MM-ddTHH:mm:ss.FFFFFFF";

    public async Task<Column> Read()
    {
        var type = field.ClrType;
        if (type == typeof(double))
            return Column.OfNumbers(field.Name, await ReadValues<double>());
        if (type == typeof(float))
            return await ReadAsPrinted<float>();
        if (type == typeof(decimal))
            return await ReadAsPrinted<decimal>();

        if (type == typeof(long))
            return Column.OfIntegers(field.Name, await ReadValues<long>());
        if (type == typeof(ulong))
            return await ReadIntegers<ulong>();
        if (type == typeof(int))
            return await ReadIntegers<int>();
        if (type == typeof(uint))
            return await ReadIntegers<uint>();
        if (type == typeof(short))
            return await ReadIntegers<short>();
        if (type == typeof(ushort))
            return await ReadIntegers<ushort>();
        if (type == typeof(sbyte))
            return await ReadIntegers<sbyte>();
        if (type == typeof(byte))
            return await ReadIntegers<byte>();

        if (type == typeof(bool))
            return Column.OfBooleans(field.Name, await ReadValues<bool>());
        if (type == typeof(DateOnly))
            return Column.OfDates(field.Name, await ReadValues<DateOnly>());
        if (type == typeof(DateTime))
            return await ReadTimestamps();
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
            return await ReadText();

        throw new TableFormatException(
            "its type is not a number, text, date or true and false. Convert or drop it.",
            column: field.Name
        );
    }

    private static DateOnly? DateOf(DateTime? time) => time is null ? null : DateOnly.FromDateTime(time.Value);

    private async Task<Column> ReadIntegers<T>()
        where T : struct, IConvertible
    {
        var cells = await ReadValues<T>();
        return Column.OfIntegers(field.Name, cells.Select(cell => cell?.ToInt64(CultureInfo.InvariantCulture)));
    }

    /// <summary>
    /// Takes the double nearest to each printed value, so that a float's 0.1 equals a CSV file's 0.1.
    /// </summary>
    private async Task<Column> ReadAsPrinted<T>()
        where T : struct, IConvertible
    {
        var cells = await ReadValues<T>();
        var printed = cells.Select(cell => cell?.ToString(CultureInfo.InvariantCulture) ?? "NaN");
        return Column.OfNumbers(field.Name, printed.Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
    }

    /// <summary>Timestamps that are all at midnight are dates. No column holds times, so others become text.</summary>
    private async Task<Column> ReadTimestamps()
    {
        var times = await ReadValues<DateTime>();
        if (times.All(time => time is null || time.Value.TimeOfDay == TimeSpan.Zero))
            return Column.OfDates(field.Name, times.Select(DateOf));

        var texts = times.Select(time => time?.ToString(TimestampFormat, CultureInfo.InvariantCulture));
        return Column.OfText(field.Name, texts);
    }

    private async Task<Column> ReadText()
    {
        var texts = await ReadAllGroups<string?>((group, cells) => group.ReadAsync(field, cells));
        return Column.OfText(field.Name, texts);
    }

    private async Task<T?[]> ReadValues<T>()
        where T : struct
    {
        if (field.IsNullable)
            return await ReadAllGroups<T?>((group, cells) => group.ReadAsync(field, cells));

        var values = await ReadAllGroups<T>((group, cells) => group.ReadAsync(field, cells));
        return Array.ConvertAll(values, value => (T?)value);
    }

    private async Task<T[]> ReadAllGroups<T>(Func<ParquetRowGroupReader, Memory<T>, ValueTask> readGroup)
    {
        var cells = new T[rowCount];
        var rowsRead = 0;
        for (var i = 0; i < reader.RowGroupCount; i++)
        {
            using var group = reader.OpenRowGroupReader(i);
            if (group.RowCount > 0)
                await readGroup(group, cells.AsMemory(rowsRead, (int)group.RowCount));
            rowsRead += (int)group.RowCount;
        }

        return cells;
    }
}
