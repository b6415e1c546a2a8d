using Cronos;

namespace Pipeline.Engine.Reassessing;

/// <summary>
/// The times that a line of a crontab names. If it restricts both the day of the month and the weekday, crontab(5)
/// takes a day that matches either. Cronos requires both, so such a line is read as two expressions.
/// </summary>
internal sealed class Crontab
{
    private const int FieldCount = 5;
    private const int DayField = 2;
    private const int WeekdayField = 4;

    private readonly CronExpression[] alternatives;

    private Crontab(params CronExpression[] alternatives) => this.alternatives = alternatives;

    /// <summary>Null if the line is not well formed.</summary>
    public static Crontab? TryParse(string line)
    {
        if (!CronExpression.TryParse(line, out var whole))
            return null;

        var fields = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        var takesEither = fields.Length == FieldCount && Restricts(fields[DayField]) && Restricts(fields[WeekdayField]);
        return takesEither
            ? new Crontab(Ignoring(DayField, fields), Ignoring(WeekdayField, fields))
            : new Crontab(whole);
    }

    /// <summary>The first of its times after this one. Null if there is none, as for 30 February.</summary>
    public DateTimeOffset? After(DateTimeOffset time, TimeZoneInfo zone) =>
        alternatives.Min(expression => expression.GetNextOccurrence(time, zone));

    /// <summary>Cron goes by the first character, so '*/2' counts as no restriction. Cronos reads '?' as '*'.</summary>
    private static bool Restricts(string field) => field[0] is not ('*' or '?');

    private static CronExpression Ignoring(int position, string[] fields)
    {
        string[] widened = [.. fields];
        widened[position] = "*";
        return CronExpression.Parse(string.Join(' ', widened));
    }
}
