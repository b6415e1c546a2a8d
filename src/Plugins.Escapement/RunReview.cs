using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement;

/// <summary>Finds the years whose posterior owes more to the prior's bounds than to the counts.</summary>
internal sealed class RunReview(EscapementModel model, EscapementSettings settings, IReadOnlyList<double[]> draws)
{
    // Shares of a posterior in the prior's top quarter: one that shapes its upper limit, and one that decides its middle.
    private const double Shapes = 0.005;
    private const double Decides = 0.2;

    /// <summary>A count from under this share of the crest says nothing of the run's size.</summary>
    private const double Fringe = 0.15;

    private readonly SeasonDraw[][] runs =
    [
        .. model.Seasons.Select((_, i) => draws.Select(draw => model.Layout.Read(draw, i)).ToArray()),
    ];

    public List<Season> Unseen()
    {
        var typical = new Timing(
            Typical(settings.Priors.MuM.Fixed, timing => timing.Mean),
            Typical(settings.Priors.MuS.Fixed, timing => timing.LogSd)
        );
        var curve = model.CreateCurve();
        return Where(
            (season, own) =>
            {
                curve.Set(typical, season.Life);
                var crest = Enumerable.Range(model.Window[0], model.Window[1] - model.Window[0] + 1).Max(curve.Alive);
                return season.Days.Max(curve.Alive) < Fringe * crest || NearBound(season, own) > Decides;
            }
        );
    }

    public IEnumerable<Finding> Findings()
    {
        var unseen = Unseen();
        if (unseen.Count > 0)
        {
            yield return Finding.Warning(
                "run-unseen",
                $"the counts of {Labels(unseen)} show too little of the run to size it, so its escapement is null. Wait for a count nearer the peak. "
                    + "If stream life is so short that the peak count is a tiny part of the run, raise 'max_peaks'."
            );
        }

        var pressing = Where((season, own) => NearBound(season, own) > Shapes);
        if (pressing.Except(unseen).ToList() is { Count: > 0 } shaped)
        {
            yield return Finding.Warning(
                "escapement-bound",
                $"the counts do not rule out a large unseen run in {Labels(shaped)}, so the prior's bound of {Words.Number(settings.MaxPeaks)} times the peak count "
                    + "shapes the upper limit there. Try another 'max_peaks' to see how much."
            );
        }

        if (settings.Priors.Escapement == EscapementPrior.Uniform && pressing.Count > runs.Length / 4)
            yield return Finding.Warning(
                "uniform-prior",
                "so many years are poorly bounded that the uniform prior drags every run late and large. Set 'priors.escapement: log_uniform'."
            );

        if (
            Where(
                (_, own) =>
                    own.Count(run => run.Timing.Mean < model.Window[0] || run.Timing.Mean > model.Window[1])
                    > 0.025 * own.Length
            ) is
            { Count: > 0 } cut
        )
        {
            yield return Finding.Warning(
                "run-outside-window",
                $"the mean arrival day may lie outside the window in {Labels(cut)}, so the counts do not show when the run came. "
                    + "Give 'priors.mu_m' and 'priors.mu_s' from what is known of this stream."
            );
        }
    }

    private static string Labels(List<Season> seasons) => Words.List(seasons.Select(season => season.Label));

    private List<Season> Where(Func<Season, SeasonDraw[], bool> test) =>
        [.. model.Seasons.Where((season, i) => test(season, runs[i]))];

    private double Typical(double? known, Func<Timing, double> part) =>
        known ?? Band.Of([.. runs.Select(own => own.Average(run => part(run.Timing)))]).Median;

    private double NearBound(Season season, SeasonDraw[] own) =>
        own.Average(run =>
            run.Visible > 0.75 * SeasonState.MostVisible(season, settings.MaxPeaks, run.Timing.LogLife) ? 1.0 : 0
        );
}
