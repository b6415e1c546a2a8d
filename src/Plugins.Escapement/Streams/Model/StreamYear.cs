using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>
/// One species in one stream, through all its years. Either name is null if the counts do not give it.
/// </summary>
internal sealed record Stock(string? Stream, string? Species)
{
    /// <summary>Its name in a sentence or a title.</summary>
    public string Name => $"{Stream} {Species}".Trim();
}

/// <summary>One count of the live fish in a stream.</summary>
/// <param name="Row">Its row in the table of counts.</param>
/// <param name="Day">Its day of the year, where 1 is the first of January of the run's year.</param>
/// <param name="Visibility">
/// Its stated observer efficiency, times its stated stream life over that of the year's run.
/// </param>
internal sealed record LiveCount(int Row, DateOnly Date, int Day, double Fish, double Visibility);

/// <summary>A run's total from a weir, a fence or a mark-recapture study, with a lognormal error.</summary>
internal sealed record KnownTotal(double Fish, double Cv)
{
    public double SdOfLog { get; } = Lognormal.SdOfLog(Cv);

    public double LogFish { get; } = Portable.Log(Fish);
}

/// <summary>One stock's run in one year, with all that is known of it before the fit. It may have no survey.</summary>
/// <param name="Label">The year, after whichever of stream and species tell the runs apart.</param>
/// <param name="Counts">In order of date.</param>
/// <param name="Method">The kind of survey that made most of its counts, or else most of its stock's.</param>
internal sealed record StreamYear(
    Stock Stock,
    int Year,
    string Label,
    LiveCount[] Counts,
    string? Method,
    StatedValues Stated
)
{
    public KnownTotal? Total { get; init; }

    /// <summary>
    /// Whether its apparent escapement differs from its true one by an error in stream life and efficiency. It does
    /// not if the stock has never been counted.
    /// </summary>
    public bool IsExpanded { get; init; } = true;

    /// <summary>Whether it learns from the other runs but teaches them nothing, as suits a doubtful count.</summary>
    public bool IsSetApart { get; init; }

    /// <summary>Counts that were made, but are absurd and are not fitted.</summary>
    public IReadOnlyList<LiveCount> LeftOut { get; init; } = [];

    /// <summary>Its covariates of timing, by name.</summary>
    public IReadOnlyDictionary<string, double> Covariates { get; init; } = new Dictionary<string, double>();

    /// <summary>The codes of the warnings that its counts earned.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>Whether it has any data of its own. Otherwise it is only predicted.</summary>
    public bool IsObserved => Counts.Length > 0 || Total is not null;

    /// <summary>Whether it has a total against which its counts can be judged.</summary>
    public bool IsTestCase => MeasuresProduct && PeakCount > 0;

    /// <summary>Whether its total informs the errors in stream life and efficiency.</summary>
    public bool MeasuresProduct => Total is not null && IsExpanded && !IsSetApart;

    public double? PeakCount => Counts.Max(count => (double?)count.Fish);

    /// <summary>
    /// A first guess at M, if any fish were seen. On average, they are seen half a life after they arrive.
    /// </summary>
    public double? LikelyMeanDay
    {
        get
        {
            var fish = Counts.Sum(count => count.Fish);
            return fish > 0 ? Counts.Sum(count => count.Day * count.Fish) / fish - Stated.Life / 2 : null;
        }
    }

    /// <summary>Its name in a sentence or a title.</summary>
    public string Name => $"{Stock.Name} {Year}".Trim();

    /// <summary>The surveys that share its errors.</summary>
    public SurveyProgramme Programme => new(Stock, Method);
}

/// <summary>The surveys of one stock by one method, through the years.</summary>
internal sealed record SurveyProgramme(Stock Stock, string? Method)
{
    /// <summary>The surveys of the whole species by this method.</summary>
    public SurveyProgramme InAllStreams => this with { Stock = Stock with { Stream = null } };

    public string Name => Labels.Join(Stock.Stream, Stock.Species, Method);
}
