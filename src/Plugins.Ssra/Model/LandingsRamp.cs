namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// The initialization period of Conn (2008), section 4. Before the records begin, the landings rise in a line from
/// nothing, and recruitment follows its curve exactly.
/// </summary>
/// <param name="YearOfNoLandings">It is 1900 in the paper. The model's first year is the next.</param>
/// <param name="FirstRecordedYear">It is 1950 in the paper.</param>
internal readonly record struct LandingsRamp(int YearOfNoLandings, int FirstRecordedYear, double FirstRecordedLandings)
{
    /// <summary>L_t, in a year before the first recorded one.</summary>
    public double Landings(int year) =>
        FirstRecordedLandings * (year - YearOfNoLandings) / (FirstRecordedYear - YearOfNoLandings);

    /// <summary>
    /// The paper's first deviation, that of the first recorded year, acts on the next year's recruits.
    /// </summary>
    public bool RecruitsDeviateIn(int year) => year > FirstRecordedYear;
}
