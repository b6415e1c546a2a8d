namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>One count of the live fish in a stream.</summary>
/// <param name="Row">Its row in the table of counts.</param>
/// <param name="Day">Its day of the year, where 1 is the first of January in the year that the run began.</param>
internal sealed record Survey(int Row, DateOnly Date, int Day, double Count);

/// <summary>What the surveys of one series have in common.</summary>
internal sealed record SeriesKey(string? Stream, string? Species, string? Method, int Year)
{
    /// <summary>The run's name in a sentence or a title.</summary>
    public string StreamAndYear => $"{Stream} {Year}".Trim();

    public int DayOf(DateOnly date) => date.DayNumber - NewYearsDay.DayNumber + 1;

    public DateOnly DateOf(int day) => NewYearsDay.AddDays(day - 1);

    private DateOnly NewYearsDay => new(Year, 1, 1);
}

/// <summary>One run's surveys in order of date, with its row of the input <c>years</c> if it has one.</summary>
/// <param name="Label">The year, after whichever of stream, species and method tell the series apart.</param>
internal sealed record SurveySeries(SeriesKey Key, string Label, Survey[] Surveys, YearRow? YearRow)
{
    public int[] Days { get; } = Array.ConvertAll(Surveys, survey => survey.Day);

    public double[] Counts { get; } = Array.ConvertAll(Surveys, survey => survey.Count);

    public double PeakCount { get; } = Surveys.Select(survey => survey.Count).DefaultIfEmpty().Max();

    public bool SawFish => PeakCount > 0;

    /// <summary>
    /// Whether the last count is the highest, so that the surveys may have missed the rest of the run.
    /// </summary>
    public bool EndsAtPeak => SawFish && Counts[^1] == PeakCount;
}
