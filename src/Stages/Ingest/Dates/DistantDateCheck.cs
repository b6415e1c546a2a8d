using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>Questions the few dates that lie decades from all the others, as 1919 or 2091 does from 2019.</summary>
internal static class DistantDateCheck
{
    /// <summary>A gap of this many years separates one period of dates from another.</summary>
    private const int LongGap = 20;

    /// <summary>Beyond this gap even a column of years is no proof, since it may be worked out from the date.</summary>
    private const int GapBeyondConfirming = 50;

    /// <summary>A period with more than this share of the rows is part of the data, and no slip.</summary>
    private const double LargestStrayShare = 1.0 / 3;

    public static void Question(DatedRows rows)
    {
        var periods = Periods(rows);
        if (periods.Count < 2)
            return;

        var total = periods.Sum(period => period.RowCount);
        var largest = periods.MaxBy(period => period.RowCount);
        var usual = periods.FindAll(period => period == largest || period.RowCount > LargestStrayShare * total);
        rows.Question(
            rows.Where(IsStray),
            "distant-date",
            Describe,
            "Check its year, which may be mistyped or in the wrong century."
        );

        Period Nearest(DateOnly date) => usual.MinBy(period => period.YearsFrom(date))!;

        bool IsStray(int row, DateOnly date)
        {
            var isConfirmed = rows.Years?[row] == date.Year;
            return Nearest(date).YearsFrom(date) >= (isConfirmed ? GapBeyondConfirming : LongGap);
        }

        string Describe(int row)
        {
            var date = rows[row]!.Value;
            var nearest = Nearest(date);
            var distance = Words.Count(nearest.YearsFrom(date), "year");
            return $"is in {date.Year}, which is {distance} from the bulk of the dates, {nearest.Describe()}";
        }
    }

    /// <summary>The years that have dates, in order, and split wherever there is a long gap.</summary>
    private static List<Period> Periods(DatedRows rows)
    {
        var rowsByYear = new int[DateOnly.MaxValue.Year + 1];
        for (var row = 0; row < rows.Count; row++)
        {
            if (rows[row] is { } date)
                rowsByYear[date.Year]++;
        }

        var periods = new List<Period>();
        for (var year = 1; year < rowsByYear.Length; year++)
        {
            if (rowsByYear[year] == 0)
                continue;

            if (periods is [.., var last] && year - last.LastYear < LongGap)
                periods[^1] = last with { LastYear = year, RowCount = last.RowCount + rowsByYear[year] };
            else
                periods.Add(new Period(year, year, rowsByYear[year]));
        }

        return periods;
    }

    private sealed record Period(int FirstYear, int LastYear, int RowCount)
    {
        public int YearsFrom(DateOnly date) => Math.Abs(date.Year - Math.Clamp(date.Year, FirstYear, LastYear));

        public string Describe() => FirstYear == LastYear ? $"in {FirstYear}" : $"in {FirstYear} to {LastYear}";
    }
}
