using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>A chain over all years' runs and their hyperparameters.</summary>
internal sealed class EscapementChain : IChain
{
    private const double UsualLogSd = 2.5;

    private readonly CountErrors errors;
    private readonly Action<EscapementChain, Span<double>> record;

    public EscapementChain(
        EscapementSettings settings,
        Season[] seasons,
        Action<EscapementChain, Span<double>> record,
        RandomStream random
    )
    {
        this.record = record;
        errors = CountErrors.Of(settings);
        var priors = settings.Priors;
        var curve = new RunCurve(settings.Window, seasons[0].Life.Decline);
        Seasons = [.. seasons.Select(season => new SeasonState(season, settings, errors, curve))];
        Means = new TimingLevel(
            isMean: true,
            settings.Structure != Structure.CommonMean,
            priors.MuM,
            priors.Tau2M,
            Seasons
        );
        LogSds = new TimingLevel(
            isMean: false,
            settings.Structure != Structure.CommonSd,
            priors.MuS,
            priors.Tau2S,
            Seasons
        );
        var dispersionPrior = errors is NormalErrors ? priors.Sigma2 : priors.Size;
        Start(dispersionPrior, random);

        // Escapement is drawn after the last move that integrates it out, and before the first that needs it.
        Updates =
        [
            .. Seasons.SelectMany(season => new SeasonUpdates(season, [Means, LogSds]).Updates()),
            .. Means.CentredUpdates(),
            .. LogSds.CentredUpdates(),
            .. Means.SpreadUpdates(),
            .. LogSds.SpreadUpdates(),
            .. TimingLevel.ShiftUpdates([Means, LogSds], Seasons),
            .. Seasons[0].IsCollapsed ? [Update.Gibbs("escapement", DrawEscapements)] : Array.Empty<Update>(),
            .. DispersionUpdates(dispersionPrior),
            .. seasons.Any(season => season.EfficiencySd > 0)
                ? [Update.Gibbs("observer_efficiency", DrawEfficiencies)]
                : Array.Empty<Update>(),
        ];
    }

    public IReadOnlyList<Update> Updates { get; }

    public SeasonState[] Seasons { get; }

    public TimingLevel Means { get; }

    public TimingLevel LogSds { get; }

    public double Dispersion
    {
        get;
        private set
        {
            field = value;
            foreach (var season in Seasons)
                season.Rescore(value);
        }
    }

    public void Record(Span<double> draw) => record(this, draw);

    private void Start(Prior dispersionPrior, RandomStream random)
    {
        Means.Start(Seasons.Average(state => state.Season.LikelyMean), random);
        LogSds.Start(UsualLogSd, random);
        foreach (var state in Seasons)
        {
            var mean = Means.Varies ? state.Season.LikelyMean + 2 * Means.Step * random.NextNormal() : Means.Mean;
            state.Start(new Timing(mean, LogSds.Draw(random), state.Season.LifeSd * random.NextNormal()));
        }

        var guess = errors is NormalErrors normal
            ? Squares(normal) is var (sum, count) && sum > 0
                ? sum / count
                : 1
            : 2;
        Dispersion = dispersionPrior.Inside(guess * Portable.Exp(random.NextNormal()), random);
    }

    private (double Sum, int Count) Squares(NormalErrors normal) =>
        (
            Seasons.Sum(state => normal.SumOfSquares(state.Season, state.Shares, state.Visible)),
            Seasons.Sum(state => state.Shares.Length)
        );

    private IEnumerable<Update> DispersionUpdates(Prior prior) =>
        errors is NormalErrors normal
            ? ConjugateUpdates.NormalVariance(
                errors.DispersionName,
                prior,
                () => Dispersion,
                value => Dispersion = value,
                () => Squares(normal)
            )
            : ConjugateUpdates.Any(
                errors.DispersionName,
                prior,
                () => Dispersion,
                value => Dispersion = value,
                isPositive: true,
                size =>
                    Seasons.Sum(state =>
                        errors.Kernel(state.Season, state.Shares, state.Visible, size)
                        + errors.Constant(state.Season, size)
                    )
            );

    private void DrawEscapements(RandomStream random)
    {
        foreach (var season in Seasons)
            season.DrawVisible(random);
    }

    /// <summary>Counts show only escapement times efficiency, so efficiency keeps its prior.</summary>
    private void DrawEfficiencies(RandomStream random)
    {
        foreach (var state in Seasons)
            state.Efficiency = state.Season.Efficiency * Portable.Exp(state.Season.EfficiencySd * random.NextNormal());
    }
}
