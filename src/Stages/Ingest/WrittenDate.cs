using System.Globalization;
using System.Text.RegularExpressions;

namespace Pipeline.Stages.Ingest;

/// <summary>A date's parts, before it is known which is the day.</summary>
/// <param name="Numbers">In the order written, without a month that is named.</param>
internal sealed partial record WrittenDate(string[] Numbers, int? Month, bool StartsWithMonth)
{
    /// <summary>Null if the text is not of that shape. A time of day is dropped, unless it has a zone, which could change the day.</summary>
    public static WrittenDate? Of(string text)
    {
        var parts = Separators().Split(Time().Replace(text, "").Trim('.', ' '));
        var words = parts.Where(part => !part.All(char.IsAsciiDigit)).ToList();
        int? month = words is [{ Length: >= 3 } word]
            ? 1
                + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, name =>
                    name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                )
            : null;
        return
            parts.Length is 2 or 3
            && parts.All(part => part.Length > 0)
            && (words.Count == 0 || month > 0)
            && parts.Except(words).All(part => part.Length is 1 or 2 or 4)
            ? new WrittenDate([.. parts.Where(part => !words.Contains(part))], month, words.Contains(parts[0]))
            : null;
    }

    /// <summary>Whether its form alone says which part is which.</summary>
    public bool IsPlain => Month is not null || Numbers[0].Length == 4;

    /// <summary>Null if that order gives no day of the calendar. A year of two digits is the one that <paramref name="year"/> has, or else from 1950 to 2049.</summary>
    public DateOnly? Read(DateFormat order, int? year)
    {
        var parts = Numbers
            .Select(part => (Value: int.Parse(part, CultureInfo.InvariantCulture), part.Length))
            .ToList();
        var hasYear = parts.Count == (Month is null ? 3 : 2);
        var yearAt =
            !hasYear ? -1
            : parts[0].Length == 4 || (order == DateFormat.YearFirst && !StartsWithMonth && parts[^1].Length < 4) ? 0
            : parts.Count - 1;
        if (hasYear)
        {
            var (value, length) = parts[yearAt];
            year =
                length == 4 ? value
                : length == 1 ? null
                : year is { } near && (value - near % 100 + 100) % 100 is <= 1 and var later ? near + later
                : value + (value < 50 ? 2000 : 1900);
            parts.RemoveAt(yearAt);
        }

        var (month, day) =
            Month is { } named ? (named, parts[0].Value)
            : yearAt != 0 && order == DateFormat.DayFirst ? (parts[1].Value, parts[0].Value)
            : (parts[0].Value, parts[1].Value);
        return
            year is >= 1 and <= 9999
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year.Value, month)
            ? new DateOnly(year.Value, month, day)
            : null;
    }

    [GeneratedRegex("[-/., ]+")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"( [0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[AP]M)?|T00:00(:00(\.0+)?)?Z?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Time();
}
