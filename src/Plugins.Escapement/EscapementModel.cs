using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement;

/// <summary>The runs of all years, as the general stages see them.</summary>
internal sealed class EscapementModel : IGroupedModel, IPointwiseModel
{
    /// <summary>The prior's bound shapes an interval when its top quarter holds this much of the posterior.</summary>
    private const double NearBound = 0.005;

    private const string PeakCaveat = "under 'scale' each year's peak count also sets its errors' size, and so is never truly left out.";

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

    /// <summary>Those in which fish were seen.</summary>
    public Season[] Seasons { get; }

    public DrawLayout Layout { get; }

    public IReadOnlyList<int> Window => settings.Window;

    public string GroupName => "year";

    public IReadOnlyList<IGroup> Groups => field ??= [.. all.Select(season => SeparateYear.Of(season, settings))];

    public IReadOnlyList<Quantity> Quantities => Layout.Quantities;

    public IReadOnlyList<Quantity> Unestimated => [.. all.Except(Seasons).Select(season => DrawLayout.Escapement.In(season.Label))];

    public IReadOnlyList<DataPoint> Points => field ??= [.. Seasons.SelectMany(season => season.Counts.Select((_, i) => Point(season, i)))];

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

    public double[] Centre(IReadOnlyList<double[]> draws)
    {
        var logged = Layout.Logged.ToHashSet();
        return [.. Quantities.Select((_, i) => logged.Contains(i) ? Portable.Exp(draws.Average(draw => Portable.Log(draw[i]))) : draws.Average(draw => draw[i]))];
    }

    public IEnumerable<Finding> Review(IReadOnlyList<double[]> draws)
    {
        var shaped = Seasons.Where((season, i) => draws.Select(draw => Layout.Read(draw, i))
            .Count(run => run.Visible > 0.75 * SeasonState.MostVisible(season, settings.MaxPeaks, run.Timing.LogLife)) > NearBound * draws.Count).ToList();
        if (shaped.Count > 0)
        {
            yield return Finding.Warning(
                "escapement-bound",
                $"the counts do not rule out a large unseen run in {Words.List(shaped.Select(season => season.Label))}, so the prior's bound of "
                + $"{Words.Number(settings.MaxPeaks)} times the peak count shapes the upper limit there. Try another 'max_peaks' to see how much."
                + (settings.Priors.Escapement == EscapementPrior.Uniform && shaped.Count > Seasons.Length / 4
                    ? " With so many such years, the uniform prior drags every year's run late and large. Set 'priors.escapement: log_uniform'."
                    : ""));
        }

        var cut = Seasons.Where((_, i) => draws.Count(draw => Layout.Read(draw, i).Timing.Mean is var mean && (mean < Window[0] || mean > Window[1])) > 0.025 * draws.Count).ToList();
        if (cut.Count > 0)
        {
            yield return Finding.Warning(
                "run-outside-window",
                $"the mean arrival day may lie outside the window in {Words.List(cut.Select(season => season.Label))}, so the counts do not show when the run ended. "
                + "Give 'priors.mu_m' and 'priors.mu_s' from what is known of this stream.");
        }
    }

    public IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates) =>
        [.. all.GroupBy(season => season.Series.Key.Stream).Select(stream => Verdict(stream.Last(), estimates))];

    private static string Verdict(Season season, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var subject = $"{season.Series.Key.Stream} {season.Series.Key.Year}".Trim();
        if (estimates[DrawLayout.Escapement.In(season.Label).Name] is not { Value: { } median, Lower: { } lower, Upper: { } upper })
            return $"{subject}: no fish were counted, so there is no estimate.";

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
            errors is NormalErrors && settings.Transformation == Transformation.Scale && survey.Count == season.Peak ? PeakCaveat : null);
    }
}
