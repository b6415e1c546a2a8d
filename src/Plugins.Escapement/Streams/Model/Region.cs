using Pipeline.Sdk.Hierarchies.Crossed;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>
/// The whole model of a region's streams. Its equations are in <see cref="LiveCurve"/> (the run),
/// <see cref="DevianceErrors"/> (the counts), <see cref="Population"/> (what runs share) and <see cref="ProductError"/>
/// (stream life, efficiency and totals).
/// </summary>
internal sealed class Region
{
    /// <summary>
    /// The sigma of a run that is set apart. Its counts are in doubt, so it does not take its programme's, and this is
    /// as large as that of a poor aerial survey.
    /// </summary>
    public const double CountSdApart = 0.3;

    private const string Method = "method";
    private const string Species = "species";

    private readonly HashSet<SurveyProgramme> methodsWithTotals;
    private readonly Dictionary<SurveyProgramme, int> countSdIndices;

    /// <param name="commonShare">As in <see cref="ProductError.Of"/>.</param>
    public Region(Population[] populations, TermPriors countSdPriors, double commonShare)
    {
        Populations = populations;
        CommonShare = commonShare;
        Runs = [.. populations.SelectMany(population => population.Runs).OrderBy(run => run, RunOrder)];
        Observed = Array.FindAll(Runs, run => run.IsObserved);
        TestCases = Array.FindAll(Observed, run => run.IsTestCase);
        Programmes = [.. Runs.Where(run => run.IsExpanded).Select(run => run.Programme).Distinct()];
        methodsWithTotals = [.. TestCases.Select(run => run.Programme.InAllStreams)];

        CountSdPriors = countSdPriors;
        CountedProgrammes = [.. Observed.Where(TakesCountSdOfProgramme).Select(run => run.Programme).Distinct()];
        countSdIndices = CountedProgrammes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        CountSd = CountSdHierarchy();
    }

    /// <summary>
    /// The prior of <see cref="SharedErrors.Spread"/>: the stated CVs are within a factor of about 3.
    /// </summary>
    public static Prior SpreadPrior { get; } = PopulationPriors.Lognormal(1, sdlog: 0.5);

    public Population[] Populations { get; }

    public double CommonShare { get; }

    /// <summary>Every run, in order of stream, species and year.</summary>
    public StreamYear[] Runs { get; }

    /// <summary>Those that have counts or a total.</summary>
    public StreamYear[] Observed { get; }

    /// <summary>Those that have both.</summary>
    public StreamYear[] TestCases { get; }

    /// <summary>Every survey programme whose counts are expanded to an escapement.</summary>
    public SurveyProgramme[] Programmes { get; }

    /// <summary>Those that have a sigma. They are the members of <see cref="CountSd"/>.</summary>
    public SurveyProgramme[] CountedProgrammes { get; }

    public TermPriors CountSdPriors { get; }

    /// <summary>The hierarchy of the log of sigma, in which methods and species have effects.</summary>
    public CrossedHierarchy CountSd { get; }

    private static Comparer<StreamYear> RunOrder { get; } = Comparer<StreamYear>.Create(Compare);

    /// <summary>The same model of other data.</summary>
    public Region With(Func<StreamYear, StreamYear> change)
    {
        var changed = Populations.Select(one => new Population(one.Label, [.. one.Runs.Select(change)], one.Priors));
        return new Region([.. changed], CountSdPriors, CommonShare);
    }

    public bool HasTotals(SurveyProgramme programme) => methodsWithTotals.Contains(programme.InAllStreams);

    public ProductError ProductErrorOf(StreamYear run) => ProductError.Of(run, CommonShare, HasTotals(run.Programme));

    /// <summary>
    /// The place of a run's programme among those counted, or null if the run does not take its sigma.
    /// </summary>
    public int? CountSdIndexOf(StreamYear run) => TakesCountSdOfProgramme(run) ? countSdIndices[run.Programme] : null;

    private static bool TakesCountSdOfProgramme(StreamYear run) => run.Counts.Length > 0 && !run.IsSetApart;

    public static CrossedMember MemberOf(SurveyProgramme programme)
    {
        var groups = new Dictionary<string, string>
        {
            [Method] = Labels.Join(programme.Method),
            [Species] = Labels.Join(programme.Stock.Species),
        };
        return new CrossedMember(groups, Covariates: new Dictionary<string, double>());
    }

    private CrossedHierarchy CountSdHierarchy()
    {
        var members = Array.ConvertAll(CountedProgrammes, MemberOf);
        Grouping[] groupings = [GroupingBy(Method), GroupingBy(Species)];
        var withSeveralGroups = Array.FindAll(groupings, grouping => grouping.Labels.Count > 1);
        var parameter = CountSdPriors.ParameterIn(population: null);
        return new CrossedHierarchy(parameter, CountSdPriors.Distribution, withSeveralGroups, members);

        Grouping GroupingBy(string name) =>
            new(name, [.. members.Select(member => member.Groups[name]).Distinct()], CountSdPriors.GroupSd);
    }

    private static int Compare(StreamYear one, StreamYear other)
    {
        var byStream = string.CompareOrdinal(one.Stock.Stream, other.Stock.Stream);
        if (byStream != 0)
            return byStream;

        var bySpecies = string.CompareOrdinal(one.Stock.Species, other.Stock.Species);
        return bySpecies != 0 ? bySpecies : one.Year.CompareTo(other.Year);
    }
}
