using System.Globalization;
using System.Text.RegularExpressions;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>The parts of a date such as 3/4/19 or 7 Jul 2001, before it is known which number is the day.</summary>
/// <param name="Numbers">The parts that are digits, in the order written.</param>
/// <param name="NamedMonth">The month, from 1 to 12, if it is written as a word.</param>
internal sealed partial record WrittenDate(string[] Numbers, int? NamedMonth, bool StartsWithMonth)
{
    private const int FullYearDigits = 4;
    private const int ShortestMonthName = 3;

    /// <summary>With nothing else to go by, a year of two digits is from 1950 to 2049.</summary>
    private const int FirstYearOf1900s = 50;

    /// <summary>Whether the first number has four digits.</summary>
    public bool StartsWithFullYear => Numbers[0].Length == FullYearDigits;

    /// <summary>Whether its form alone says which part is which.</summary>
    public bool ShowsItsOrder => NamedMonth is not null || StartsWithFullYear;

    /// <summary>Whether it is like 2001-07-20, which is how the dates of a workbook are written as text.</summary>
    public bool IsIso => NamedMonth is null && HasYear && StartsWithFullYear;

    private bool HasYear => Numbers.Length == (NamedMonth is null ? 3 : 2);

    /// <summary>
    /// Null unless the text is two or three parts, which are numbers and at most one name of a month.
    /// </summary>
    /// <param name="text">A cell without its time of day.</param>
    public static WrittenDate? Of(string text)
    {
        var separated = SasDate().Replace(text.Trim('.', ' '), "$1 $2 $3");
        var parts = Separators().Split(separated);
        if (parts.Length is not (2 or 3))
            return null;

        var numbers = Array.FindAll(parts, IsDigits);
        if (!numbers.All(number => number.Length is 1 or 2 or FullYearDigits))
            return null;

        var words = Array.FindAll(parts, part => !IsDigits(part));
        if (words.Length == 0)
            return new WrittenDate(numbers, NamedMonth: null, StartsWithMonth: false);

        var month = words.Length == 1 ? MonthNamed(words[0]) : null;
        return month is null ? null : new WrittenDate(numbers, month, StartsWithMonth: !IsDigits(parts[0]));
    }

    /// <summary>Null if this format gives no day of the calendar.</summary>
    /// <param name="rowYear">It serves a date that has no year, and gives the century of one with two digits.</param>
    public DateOnly? Read(DateFormat format, int? rowYear)
    {
        var formatGivesOrder = format is DateFormat.DayFirst or DateFormat.MonthFirst or DateFormat.YearFirst;
        if (!formatGivesOrder && !ShowsItsOrder)
            return null;

        var dayFirst = format == DateFormat.DayFirst;
        if (!HasYear)
            return InYear(rowYear, Numbers, dayFirst);
        if (HasYearFirst(format))
            return InYear(FullYear(Numbers[0], rowYear), Numbers[1..], dayFirst: false);
        return InYear(FullYear(Numbers[^1], rowYear), Numbers[..^1], dayFirst);
    }

    private bool HasYearFirst(DateFormat format)
    {
        var showsYearLast = StartsWithMonth || Numbers[^1].Length == FullYearDigits;
        return StartsWithFullYear || (format == DateFormat.YearFirst && !showsYearLast);
    }

    /// <param name="others">The numbers other than the year.</param>
    private DateOnly? InYear(int? year, string[] others, bool dayFirst)
    {
        var first = ValueOf(others[0]);
        if (NamedMonth is not null)
            return CalendarDay(year, NamedMonth.Value, day: first);

        var second = ValueOf(others[1]);
        return dayFirst ? CalendarDay(year, month: second, day: first) : CalendarDay(year, month: first, day: second);
    }

    /// <summary>
    /// Two digits mean the row's year, or the year after, if that ends in them. One digit is no year.
    /// </summary>
    private static int? FullYear(string digits, int? rowYear)
    {
        var value = ValueOf(digits);
        if (digits.Length == FullYearDigits)
            return value;
        if (digits.Length == 1)
            return null;

        if (rowYear % 100 == value)
            return rowYear;
        if ((rowYear + 1) % 100 == value)
            return rowYear + 1;
        return value < FirstYearOf1900s ? 2000 + value : 1900 + value;
    }

    private static DateOnly? CalendarDay(int? year, int month, int day)
    {
        if (year is not (>= 1 and <= 9999) || month is < 1 or > 12)
            return null;
        if (day < 1 || day > DateTime.DaysInMonth(year.Value, month))
            return null;

        return new DateOnly(year.Value, month, day);
    }

    /// <summary>The month whose English name starts with this word, or null.</summary>
    public static int? MonthNamed(string word)
    {
        if (word.Length < ShortestMonthName)
            return null;

        var names = DateTimeFormatInfo.InvariantInfo.MonthNames;
        var index = Array.FindIndex(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : index + 1;
    }

    private static bool IsDigits(string part) => part.All(char.IsAsciiDigit);

    private static int ValueOf(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>Such as 15JUL2019, which is how SAS and Stata write a date.</summary>
    [GeneratedRegex("^([0-9]{1,2})([A-Za-z]{3})([0-9]{2}|[0-9]{4})$")]
    private static partial Regex SasDate();

    [GeneratedRegex("[-/., ]+")]
    private static partial Regex Separators();
}
