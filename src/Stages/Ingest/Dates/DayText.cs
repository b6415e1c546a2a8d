using System.Buffers;
using System.Text.RegularExpressions;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// Finds the part of a cell that names the day, by leaving out a time of day and a day of the week. A zone goes with
/// its time and moves no date, since the day that the user wrote is the day that they mean.
/// </summary>
internal static partial class DayText
{
    private const string Meridiem = @"\s*[ap]\.?\s?m\.?";
    private const string WithColons = $@"[0-9]{{1,2}}:[0-9]{{2}}(:[0-9]{{2}}([.,][0-9]+)?)?({Meridiem})?";
    private const string WithMeridiem = $@"(0?[1-9]|1[0-2])(\.[0-9]+){{0,3}}{Meridiem}";
    private const string WithH = "[0-9]{1,2}h([0-9]{2})?";

    /// <summary>Such as 1030 or 10.30.00, which can be told from a year only after a whole date.</summary>
    private const string BareDigits = @"[0-2]?[0-9](\.?[0-5][0-9]){0,2}(\.[0-9]+)?";

    private const string WholeDate = "([0-9]{8}|[0-9]{1,4}[-/.][0-9a-z]+[-/.][0-9]{1,4})";

    /// <summary>SAS puts a colon there, as in 15JUL2019:10:30:00.</summary>
    private const string AfterSasDate = "(?<=^[0-9]{1,2}[a-z]{3}([0-9]{2}){1,2}):";

    private const string BeforeTime = $@"(^|(?<=[0-9])\s*T|{AfterSasDate}|[\s,_]+((at|@|-)\s+)?)";

    /// <summary>The end of a span, as in 10:30 - 11:45, and any word for hours.</summary>
    private const string AfterTime = $@"(\s*(-|to)\s*{WithColons})?(\s*(h|hrs?|hours|Uhr))?";

    /// <summary>Such as Z, UTC or AKDT. Two months end in T as well.</summary>
    private const string ZoneName = @"\s*(Z|UTC|(?!OCT|SEPT|AUGUST)[a-z]{1,4}T)";

    private const string Offset = @"\s*[-+][0-9]{1,2}(:?[0-9]{2})?";
    private const string ZoneInBrackets = @"\s*[(\[][a-z][a-z /_]*[)\]]";
    private const string Zone = $"({ZoneName})?({Offset})?({ZoneInBrackets})?";

    /// <summary>The length of a date such as 2019-07-14.</summary>
    private const int LongestInDigits = 10;

    /// <summary>No timestamp is longer, and the search could be very slow in a long remark.</summary>
    private const int LongestTimestamp = 100;

    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly SearchValues<char> DigitsAndSeparators = SearchValues.Create("0123456789-/.");

    /// <summary>A quick test that spares most cells the search.</summary>
    public static bool MayHaveMore(string cell) =>
        cell.Length > LongestInDigits || cell.AsSpan().ContainsAnyExcept(DigitsAndSeparators);

    /// <summary>The result is blank if the cell is a time alone.</summary>
    public static string Of(string cell)
    {
        if (cell.Length > LongestTimestamp)
            return cell;

        var day = Weekday().Replace(cell, "");
        var time = Time().Match(day);
        if (!time.Success)
            return day;

        // The space keeps what is left of "14.07 10:30" from being read as a number, as 20190714 must be.
        var rest = day.Remove(time.Index, time.Length).Trim(' ', ',');
        return CompactDate().IsMatch(rest) ? rest : $"{rest} ";
    }

    /// <summary>Whether the cell ends in a time that is marked as UTC, and is not midnight.</summary>
    public static bool HasUtcTime(string cell) => UtcMark().IsMatch(cell) && !Midnight().IsMatch(cell);

    /// <summary>The third form is the end of a number such as 20190714103000.</summary>
    [GeneratedRegex(
        $@"{BeforeTime}({WithColons}|{WithMeridiem}|{WithH}|noon){AfterTime}{Zone}(?=$|[\s,])"
            + $@"|[T\s_](?<=^{WholeDate}.){BareDigits}{AfterTime}{Zone}$"
            + "|[0-2](?<=^(19|20)[0-9]{7})[0-9][0-5][0-9]([0-5][0-9])?$",
        Options
    )]
    private static partial Regex Time();

    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+", Options)]
    private static partial Regex Weekday();

    [GeneratedRegex("^[0-9]{8}$")]
    private static partial Regex CompactDate();

    [GeneratedRegex(@"[0-9]\s*(Z|UTC|GMT|\+00(:?00)?)$", Options | RegexOptions.RightToLeft)]
    private static partial Regex UtcMark();

    [GeneratedRegex(@"[T\s]00:?00(:?00)?(?![:0-9])", Options)]
    private static partial Regex Midnight();
}
