using System.Globalization;
using CsCheck;
using Pipeline.Engine.Reassessing;

namespace Pipeline.Tests.Engine;

public sealed class CrontabTests
{
    /// <summary>1 May 2026 is a Friday. The first case is the example in crontab(5).</summary>
    [Theory]
    [InlineData("30 4 1,15 * 5", "05-08 05-15 05-22 05-29 06-01 06-05 06-12 06-15")]
    [InlineData("0 6 */2 * MON", "05-11 05-25 06-01 06-15 06-29 07-13 07-27 08-03")]
    [InlineData("0 6 31 6 MON", "06-01 06-08 06-15 06-22 06-29 06-07 06-14 06-21")]
    [InlineData("0 6 * * MON#1", "05-04 06-01 07-06 08-03 09-07 10-05 11-02 12-07")]
    [InlineData("@monthly", "06-01 07-01 08-01 09-01 10-01 11-01 12-01 01-01")]
    public void A_day_may_match_either_field_unless_one_starts_with_a_star(string cron, string expected)
    {
        var schedule = new Schedule { Cron = cron };
        var time = new DateTimeOffset(2026, 5, 2, 0, 0, 0, TimeSpan.Zero);
        var days = new List<string>();
        while (days.Count < 8)
        {
            time = schedule.After(time).Value;
            days.Add(time.ToString("MM-dd", CultureInfo.InvariantCulture));
        }

        Assert.Empty(schedule.Check());
        Assert.Equal(expected, string.Join(' ', days));
    }

    [Fact]
    public void Any_line_falls_due_when_a_search_of_the_calendar_says()
    {
        var lines = Gen.Select(Field(0, 59), Field(0, 23), Field(1, 31), Field(1, 12), Field(0, 7), (a, b, c, d, e) =>
            new Line(a, b, c, d, e)
        );
        var starts = Gen.Int[0, 4 * 365 * 24 * 60].Select(minutes => new DateTime(2026, 1, 1).AddMinutes(minutes));

        Gen.Select(lines, starts)
            .Holds(
                pair =>
                {
                    var (line, start) = pair;
                    var due = new Schedule { Cron = line.ToString() }.After(new DateTimeOffset(start, TimeSpan.Zero));
                    Assert.Equal(line.FirstAfter(start), due?.DateTime);
                },
                cases: 2000
            );
    }

    /// <summary>A star, a star with a step, or a list of numbers and ranges.</summary>
    private static Gen<CronField> Field(int first, int last)
    {
        var number = Gen.Int[first, last];
        var step = Gen.Int[1, 5];
        var star = Gen.Const(CronField.Of("*", first, last, 1));
        var steppedStar = step.Select(by => CronField.Of($"*/{by}", first, last, by));
        var single = number.Select(value => CronField.Of($"{value}", value, value, 1));
        var range = Gen.Select(number, number, step, (a, b, by) => CronField.Range(Math.Min(a, b), Math.Max(a, b), by));
        return Gen.OneOf(star, steppedStar, single, Gen.OneOf(single, range).Array[1, 3].Select(CronField.List));
    }

    /// <summary>A field's text, and the values that it was written from. The oracle therefore parses nothing.</summary>
    private sealed record CronField(string Text, int[] Values)
    {
        public static CronField Of(string text, int from, int to, int step) =>
            new(text, [.. Enumerable.Range(from, to - from + 1).Where(value => (value - from) % step == 0)]);

        public static CronField Range(int from, int to, int step) =>
            Of(step == 1 ? $"{from}-{to}" : $"{from}-{to}/{step}", from, to, step);

        public static CronField List(CronField[] items) =>
            new(string.Join(',', items.Select(item => item.Text)), [.. items.SelectMany(item => item.Values).Order()]);
    }

    private sealed record Line(CronField Minute, CronField Hour, CronField Day, CronField Month, CronField Weekday)
    {
        /// <summary>Every date falls on every weekday within 28 years, until 2100.</summary>
        private const int YearsSearched = 29;

        public override string ToString() => $"{Minute.Text} {Hour.Text} {Day.Text} {Month.Text} {Weekday.Text}";

        public DateTime? FirstAfter(DateTime start)
        {
            for (var date = start.Date; date < start.AddYears(YearsSearched); date = date.AddDays(1))
            {
                var times = RunsOn(date) ? TimesOn(date).Where(time => time > start).ToList() : [];
                if (times.Count > 0)
                    return times.Min();
            }

            return null;
        }

        private IEnumerable<DateTime> TimesOn(DateTime date) =>
            Hour.Values.SelectMany(hour => Minute.Values.Select(minute => date + new TimeSpan(hour, minute, 0)));

        /// <summary>As crontab(5) puts it. Both 0 and 7 are Sunday.</summary>
        private bool RunsOn(DateTime date)
        {
            var isDay = Day.Values.Contains(date.Day);
            var isWeekday = Weekday.Values.Any(weekday => weekday % 7 == (int)date.DayOfWeek);
            var bothRestrict = !Day.Text.StartsWith('*') && !Weekday.Text.StartsWith('*');
            return Month.Values.Contains(date.Month) && (bothRestrict ? isDay || isWeekday : isDay && isWeekday);
        }
    }
}
