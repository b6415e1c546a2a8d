using System.Buffers.Binary;
using System.Globalization;
using Pipeline.Formats.Columnar.Layout;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Parquet's dates, times and timestamps, which count from the start of 1970 or from midnight.</summary>
internal static class ParquetTimes
{
    private const string TimeFormat = "HH:mm:ss.FFFFFFF";
    private const string TimestampFormat = $"yyyy-MM-ddT{TimeFormat}";

    /// <summary>The Julian day number of 1 January 1970.</summary>
    private const long JulianEpoch = 2_440_588;

    public static DateOnly Date(long days) => DateOnly.FromDateTime(AfterEpoch((Int128)days * TimeSpan.TicksPerDay));

    public static DateTime Timestamp(long count, long unitsPerSecond) => AfterEpoch(Ticks(count, unitsPerSecond));

    /// <summary>Spark's INT96: the nanoseconds since midnight, and then the Julian day.</summary>
    public static DateTime Timestamp(ReadOnlySpan<byte> int96)
    {
        var nanoseconds = BinaryPrimitives.ReadInt64LittleEndian(int96);
        Int128 days = BinaryPrimitives.ReadInt32LittleEndian(int96[sizeof(long)..]) - JulianEpoch;
        return AfterEpoch(days * TimeSpan.TicksPerDay + Ticks(nanoseconds, Annotation.Nanoseconds));
    }

    public static string TimeOfDay(long count, long unitsPerSecond)
    {
        var ticks = Ticks(count, unitsPerSecond);
        if (ticks == TimeSpan.TicksPerDay)
            return "24:00:00";
        if (ticks < 0 || ticks > TimeSpan.TicksPerDay)
            throw new TableFormatException("a time of day is not within a day. Correct it, or leave the cell empty.");

        return new TimeOnly((long)ticks).ToString(TimeFormat, CultureInfo.InvariantCulture);
    }

    /// <summary>Timestamps that are all at midnight are dates. No column holds times, so others become text.</summary>
    public static Column ToColumn(string name, DateTime?[] times)
    {
        if (times.All(time => time is null || time.Value.TimeOfDay == TimeSpan.Zero))
            return Column.OfDates(name, times.Select(DateOf));

        return Column.OfText(name, times.Select(time => time?.ToString(TimestampFormat, CultureInfo.InvariantCulture)));
    }

    private static DateOnly? DateOf(DateTime? time) => time is null ? null : DateOnly.FromDateTime(time.Value);

    /// <summary>Rounds down, so that the last instant of a day before 1970 stays in that day.</summary>
    private static Int128 Ticks(long count, long unitsPerSecond)
    {
        var (ticks, remainder) = Int128.DivRem((Int128)count * TimeSpan.TicksPerSecond, unitsPerSecond);
        return remainder < 0 ? ticks - 1 : ticks;
    }

    private static DateTime AfterEpoch(Int128 ticks)
    {
        var sinceYearOne = DateTime.UnixEpoch.Ticks + ticks;
        if (sinceYearOne < 0 || sinceYearOne > DateTime.MaxValue.Ticks)
        {
            throw new TableFormatException(
                "a date is infinite, or outside the years 1 to 9999. Correct it, or leave the cell empty."
            );
        }

        return new DateTime((long)sinceYearOne);
    }
}
