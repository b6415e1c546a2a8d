using System.Globalization;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>Reads a date that is written as one number: 20010720, a serial number, or a day of the year.</summary>
internal static class NumberedDate
{
    /// <summary>Days of the year count on through a second year, for a run that spans New Year.</summary>
    public const int LastDayOfYear = 730;

    /// <summary>Excel counts a 29 February 1900, which never was. Up to that day its numbers are out by one.</summary>
    public const int FalseLeapDay = 60;

    private const string CompactPattern = "yyyyMMdd";

    /// <summary>A serial number this large would be in the 25th century.</summary>
    private const int SerialLimit = 200_000;

    private static readonly DateOnly ExcelDayZero = new(1899, 12, 30);
    private static readonly DateOnly Excel1904DayZero = new(1904, 1, 1);

    public static double? ParseNumber(string? text)
    {
        var isNumber = double.TryParse(
            text,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        );
        return isNumber ? number : null;
    }

    /// <summary>Null if the number is no date in this format. One such as 20010720 is read in every format.</summary>
    /// <param name="number">The value of <paramref name="text"/>.</param>
    public static DateOnly? Read(string text, double number, DateFormat format, int? year)
    {
        var compact = ReadCompact(text);
        if (compact is not null)
            return compact;

        return format switch
        {
            DateFormat.Excel when number is >= FalseLeapDay + 1 and < SerialLimit => ExcelDayZero.AddDays((int)number),
            DateFormat.Excel1904 when number is >= 0 and < SerialLimit => Excel1904DayZero.AddDays((int)number),
            DateFormat.DayOfYear => ReadDayOfYear(number, year),
            _ => null,
        };
    }

    private static DateOnly? ReadCompact(string text)
    {
        if (text.Length != CompactPattern.Length)
            return null;

        var culture = CultureInfo.InvariantCulture;
        return DateOnly.TryParseExact(text, CompactPattern, culture, DateTimeStyles.None, out var date) ? date : null;
    }

    private static DateOnly? ReadDayOfYear(double day, int? year)
    {
        if (year is null || !double.IsInteger(day) || day is < 1 or > LastDayOfYear)
            return null;

        return new DateOnly(year.Value, 1, 1).AddDays((int)day - 1);
    }
}
