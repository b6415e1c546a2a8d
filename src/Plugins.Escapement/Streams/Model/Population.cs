using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>
/// The runs that learn from each other: those of one species, or of one line of pink salmon. The log of a run's
/// apparent escapement, its mean day M, and the log of its S each vary about the population's mean plus effects
/// of the stream and the year.
/// </summary>
internal sealed class Population
{
    public const string Stream = "stream";
    public const string Year = "year";

    /// <param name="runs">Every stream in every year, whether or not it was surveyed.</param>
    public Population(string label, StreamYear[] runs, PopulationPriors priors)
    {
        Label = label;
        Runs = runs;
        Priors = priors;
        Observed = Array.FindAll(runs, run => run.IsObserved);
        Teachers = [.. Observed.Where(run => !run.IsSetApart).OrderBy(run => run.Counts.Length)];
        HasEffects = runs.DistinctBy(StreamOf).Count() > 1;

        Abundance = HierarchyOfRuns(priors.Abundance);
        MeanDay = HierarchyOfRuns(priors.MeanDay);
        LogSd = HierarchyOfRuns(priors.LogSd);
    }

    public string Label { get; }

    public StreamYear[] Runs { get; }

    public IEnumerable<int> Years => Runs.Select(run => run.Year).Distinct().Order();

    public PopulationPriors Priors { get; }

    /// <summary>The runs that have counts or a total.</summary>
    public StreamYear[] Observed { get; }

    /// <summary>
    /// Those of them that are not set apart. They are the hierarchies' members, and those with fewest counts come
    /// first.
    /// </summary>
    public StreamYear[] Teachers { get; }

    /// <summary>
    /// Whether streams and years have effects. With one stream, a year's effect could not be told from the run's own
    /// deviation, nor the stream's effect from the mean.
    /// </summary>
    private bool HasEffects { get; }

    /// <summary>The hierarchy of the log of apparent escapement.</summary>
    public CrossedHierarchy Abundance { get; }

    public CrossedHierarchy MeanDay { get; }

    public CrossedHierarchy LogSd { get; }

    public IReadOnlyList<CrossedHierarchy> Hierarchies => [Abundance, MeanDay, LogSd];

    public static CrossedMember MemberOf(StreamYear run)
    {
        var groups = new Dictionary<string, string> { [Stream] = StreamOf(run), [Year] = $"{run.Year}" };
        return new CrossedMember(groups, run.Covariates);
    }

    private static string StreamOf(StreamYear run) => run.Stock.Stream ?? Labels.Unnamed;

    private CrossedHierarchy HierarchyOfRuns(TermPriors term)
    {
        string[] streams = [.. Runs.Select(StreamOf).Distinct()];
        string[] years = [.. Years.Select(year => $"{year}")];

        var groupings = new List<Grouping>();
        if (HasEffects)
            groupings.Add(new Grouping(Stream, streams, term.GroupSd));
        if (HasEffects && term.YearSd is not null)
            groupings.Add(new Grouping(Year, years, term.YearSd));

        var distribution = term.Distribution with { Covariates = [.. term.Distribution.Covariates.Where(Varies)] };
        return new CrossedHierarchy(term.ParameterIn(Label), distribution, groupings, [.. Teachers.Select(MemberOf)])
        {
            HasHeavyTails = term.HasHeavyTails,
        };
    }

    /// <summary>A covariate that is the same in all this population's runs can have no effect on them.</summary>
    private bool Varies(string covariate) => Teachers.DistinctBy(run => run.Covariates[covariate]).Count() > 1;
}
