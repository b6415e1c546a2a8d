using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement;

/// <summary>The runs of all years, as the general stages see them.</summary>
internal sealed class EscapementModel : IGroupedModel, IPointwiseModel, IHierarchicalModel
{
    private const string PeakCaveat =
        "under 'scale' each year's peak count also sets its errors' size, and so is never truly left out.";

    private readonly EscapementSettings settings;
    private readonly Season[] all;
    private readonly CountErrors errors;

    public EscapementModel(EscapementSettings settings, Season[] all)
    {
        (this.settings, this.all) = (settings, all);
        errors = CountErrors.Of(settings);
        Seasons = [.. all.Where(season => season.Peak > 0)];
        Layout = new DrawLayout(settings, Seasons);
    }

    public EscapementSettings Settings => settings;

    public IReadOnlyList<Season> AllSeasons => all;

    /// <summary>Those in which fish were seen.</summary>
    public Season[] Seasons { get; }

    public DrawLayout Layout { get; }

    public IReadOnlyList<int> Window => settings.Window;

    public string GroupName => "year";

    public IReadOnlyList<IGroup> Groups => field ??= [.. all.Select(season => SeparateYear.Of(season, settings))];

    public IReadOnlyList<Quantity> Quantities => Layout.Quantities;

    public IReadOnlyList<Quantity> Unestimated =>
        [.. all.Except(Seasons).Select(season => DrawLayout.Escapement.In(season.Label))];

    public IReadOnlyList<DataPoint> Points =>
        field ??= [.. Seasons.SelectMany(season => season.Counts.Select((_, i) => Point(season, i)))];

    public IReadOnlyList<string> Members => [.. Seasons.Select(season => season.Label)];

    public IReadOnlyList<FreeParameter> Hyperparameters => Hierarchy.Free;

    private YearHierarchy Hierarchy => field ??= new YearHierarchy(settings, this);

    public double[] MomentEstimates(IReadOnlyDictionary<string, double> separate) =>
        Hierarchy.MomentEstimates(separate);

    public IBayesianModel Given(double[] hyper) =>
        new EscapementModel(settings with { Priors = Hierarchy.Holding(hyper) }, all);

    public double[] Latent(int member, double[] draw) => Hierarchy.Latent(member, draw);

    public Func<double[], double> LogDensity(int member, double[] hyper) => Hierarchy.LogDensity(member, hyper);

    public RunCurve CreateCurve() => new(settings.Window, Seasons[0].Life.Decline);

    public IChain StartChain(RandomStream random) => new EscapementChain(settings, Seasons, Layout.Record, random);

    public PointFit[] Fit(double[] draw)
    {
        var curve = CreateCurve();
        var fits = new List<PointFit>(Points.Count);
        foreach (var (index, season) in Seasons.Index())
        {
            var run = Layout.Read(draw, index);
            curve.Set(run.Timing, season.Life);
            for (var i = 0; i < season.Days.Length; i++)
                fits.Add(errors.Fit(season, i, run.Visible * curve.Alive(season.Days[i]), Layout.Dispersion(draw)));
        }

        return [.. fits];
    }

    public double[] Centre(IReadOnlyList<double[]> draws) => Layout.Centre(draws);

    public IEnumerable<string> Withheld(IReadOnlyList<double[]> draws) =>
        new RunReview(this, settings, draws)
            .Unseen()
            .SelectMany(season =>
                new[] { DrawLayout.Escapement.In(season.Label).Name, DrawLayout.MeetsGoal.In(season.Label).Name }
            );

    public IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) =>
        new RunReview(this, settings, draws).Findings();

    public IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates) =>
        [.. all.GroupBy(season => season.Series.Key.Stream).Select(stream => Verdict(stream.Last(), estimates))];

    private static string Verdict(Season season, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var subject = $"{season.Series.Key.Stream} {season.Series.Key.Year}".Trim();
        if (
            estimates[DrawLayout.Escapement.In(season.Label).Name]
            is not { Value: { } median, Lower: { } lower, Upper: { } upper }
        )
            return $"{subject}: the counts show too little of the run, so there is no estimate.";

        var goal = estimates.GetValueOrDefault(DrawLayout.MeetsGoal.In(season.Label).Name)?.Value is { } p
            ? $" The chance that it meets the goal of {Words.Number(season.Goal!.Value, 9)} is {Words.Probability(p)}."
            : "";
        return $"{subject}: the whole run's escapement is {Words.Number(median)} fish (95% interval {Words.Number(lower)} to {Words.Number(upper)}).{goal}";
    }

    private DataPoint Point(Season season, int index)
    {
        var survey = season.Series.Surveys[index];
        var repeat = index - Array.IndexOf(season.Days, survey.Day);
        return new DataPoint(
            $"count[{season.Label}, {survey.Date:yyyy-MM-dd}{(repeat > 0 ? $", {repeat + 1}" : "")}]",
            survey.Count,
            errors.Response(survey.Count, season),
            errors.LogJacobian(survey.Count, season),
            errors is NormalErrors && settings.Transformation == Transformation.Scale && survey.Count == season.Peak
                ? PeakCaveat
                : null
        );
    }
}
