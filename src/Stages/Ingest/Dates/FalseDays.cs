namespace Pipeline.Stages.Ingest.Dates;

/// <summary>Knows the cells that programs and people write in place of a day. Each method says what one is.</summary>
internal static class FalseDays
{
    public const string Remedy = "Write the true date, or leave the row out.";

    private const string ExcelZero = "the date that Excel gives to 0 or to a time alone";
    private const string UnixZero = "the date that R and many other programs give to 0";
    private const string Placeholder = "a common placeholder for an unknown date";

    // No survey lies outside these years. A year of two digits that was read as it stood lies before them.
    private const int EarliestYear = 1700;
    public const int LatestYear = 2199;

    /// <summary>Excel's numbers 1 to 366 fall in this year, and so does a date that Python read with none.</summary>
    private const int ExcelFirstYear = 1900;

    private static readonly Dictionary<DateOnly, string> KnownDates = new()
    {
        [DateOnly.MinValue] = Placeholder,
        [new(1753, 1, 1)] = Placeholder,
        [new(1800, 1, 1)] = Placeholder,
        [new(1899, 12, 30)] = ExcelZero,
        [new(1899, 12, 31)] = ExcelZero,
        [new(1900, 1, 1)] = Placeholder,
        [new(1901, 1, 1)] = Placeholder,
        [new(1904, 1, 1)] = ExcelZero,
        [new(1969, 12, 31)] = UnixZero,
        [new(1970, 1, 1)] = UnixZero,
        [new(2099, 12, 31)] = Placeholder,
        [DateOnly.MaxValue] = Placeholder,
    };

    /// <summary>Null unless the date is one that commonly stands for none.</summary>
    public static string? OfPlaceholder(DateOnly date) => KnownDates.GetValueOrDefault(date);

    /// <summary>Null unless the date's year is one that slips give, and surveys hardly ever.</summary>
    public static string? OfYear(DateOnly date) =>
        date.Year switch
        {
            ExcelFirstYear => "in 1900, where Excel puts a small number that is formatted as a date",
            < EarliestYear or > LatestYear => $"in the year {date.Year}",
            _ => null,
        };

    /// <summary>Null unless a cell that could not be read as a date is of a known kind.</summary>
    public static string? OfText(string cell)
    {
        var day = DayText.Of(cell).Trim();
        var number = NumberedDate.ParseNumber(day);
        if (day.Length == 0 || number is > 0 and < 1)
            return "a time of day with no date";
        if (number == 0 || day is "1/0/1900" or "0/1/1900" or "00/01/1900" or "1900-01-00")
            return "Excel's day 0, which it shows for an empty date";

        var isFalseLeapDay = number is >= NumberedDate.FalseLeapDay and < NumberedDate.FalseLeapDay + 1;
        if (isFalseLeapDay || day is "1900-02-29" or "29/02/1900" or "2/29/1900")
            return "Excel's 29 February 1900, a day that never was";
        return null;
    }
}
