using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// A Markov chain over all years' runs and their shared parameters, for <see cref="JointPosterior"/>.
/// </summary>
internal sealed class EscapementChain : IChain
{
    /// <summary>Where ln S starts. It is the mean of the paper's prior, an sd of about 12 days.</summary>
    private const double TypicalLogSd = 2.5;

    private const double TypicalNegativeBinomialSize = 2;

    private readonly CountErrors errors;
    private readonly Prior dispersionPrior;
    private readonly DrawLayout layout;

    public EscapementChain(EscapementSettings settings, Season[] seasons, DrawLayout layout, RandomStream random)
    {
        this.layout = layout;
        errors = settings.CreateErrors();
        dispersionPrior = settings.Priors.OfDispersion(errors);

        var curve = new RunCurve(settings.EntryWindow, seasons[0].Life.Phi2);
        States = [.. seasons.Select(season => new SeasonState(season, settings, errors, curve))];
        MeanDays = TimingLevel.OfMeanDays(settings, States);
        LogSds = TimingLevel.OfLogSds(settings, States);

        Start(random);
        Updates = Sweep();
    }

    public IReadOnlyList<Update> Updates { get; }

    public SeasonState[] States { get; }

    public TimingLevel MeanDays { get; }

    public TimingLevel LogSds { get; }

    public double Dispersion { get; private set; }

    public void Record(Span<double> draw) => layout.Record(this, draw);

    /// <summary>Scatters the start about a first guess, so that chains begin apart.</summary>
    private void Start(RandomStream random)
    {
        MeanDays.Start(States.Average(state => state.Season.LikelyMeanDay), random);
        LogSds.Start(TypicalLogSd, random);
        foreach (var state in States)
        {
            var meanDay = MeanDays.Varies ? MeanDays.Scatter(state.Season.LikelyMeanDay, random) : MeanDays.Mean;
            var logSd = LogSds.Draw(random);
            var logLifeFactor = state.Season.Life.SdOfLog * random.NextNormal();
            state.Start(new Timing(meanDay, logSd, logLifeFactor));
        }

        var guess = StartingDispersion() * Portable.Exp(random.NextNormal());
        SetDispersion(dispersionPrior.Inside(guess, random));
    }

    private double StartingDispersion()
    {
        if (errors is not NormalErrors normal)
            return TypicalNegativeBinomialSize;

        var sumOfSquares = SumOfSquares(normal);
        return sumOfSquares > 0 ? sumOfSquares / SurveyCount() : 1;
    }

    /// <summary>The updates of one iteration, in order.</summary>
    private List<Update> Sweep()
    {
        TimingLevel[] levels = [MeanDays, LogSds];
        var updates = new List<Update>();
        foreach (var state in States)
            updates.AddRange(new SeasonUpdates(state, levels).Updates());

        // The centred draws stall when a variance is small, and the moves that carry all years along stall when it is
        // large. Together they mix well (Yu and Meng 2011).
        updates.AddRange(MeanDays.CentredUpdates());
        updates.AddRange(LogSds.CentredUpdates());
        updates.AddRange(SpreadMove.Updates(MeanDays, States));
        updates.AddRange(SpreadMove.Updates(LogSds, States));
        updates.AddRange(ShiftMove.Updates(levels, States));

        // Escapement is drawn after the last move that integrates it out, and before the first that needs it.
        if (States[0].IntegratesEscapement)
            updates.Add(Update.Gibbs(Reported.Escapement.Name, DrawEscapements));

        updates.AddRange(DispersionUpdates());
        if (States.Any(state => state.Season.Efficiency.IsUncertain))
            updates.Add(Update.Gibbs(Reported.Efficiency.Name, DrawEfficiencies));
        return updates;
    }

    /// <summary>With normal errors and an inverse gamma prior, this draws from the paper's equation 17.</summary>
    private IEnumerable<Update> DispersionUpdates()
    {
        if (errors is NormalErrors normal)
        {
            return ConjugateUpdates.NormalVariance(
                errors.DispersionName,
                dispersionPrior,
                get: () => Dispersion,
                set: SetDispersion,
                evidence: () => (SumOfSquares(normal), SurveyCount())
            );
        }

        return ConjugateUpdates.Any(
            errors.DispersionName,
            dispersionPrior,
            get: () => Dispersion,
            set: SetDispersion,
            isPositive: true,
            LogLikelihood
        );
    }

    private void SetDispersion(double dispersion)
    {
        Dispersion = dispersion;
        foreach (var state in States)
            state.SetDispersion(dispersion);
    }

    private double SumOfSquares(NormalErrors normal) =>
        States.Sum(state => normal.SumOfSquares(state.Season, state.SharesAlive, state.Visible));

    private int SurveyCount() => States.Sum(state => state.SharesAlive.Length);

    private double LogLikelihood(double dispersion) =>
        States.Sum(state => errors.LogLikelihood(state.Season, state.SharesAlive, state.Visible, dispersion));

    private void DrawEscapements(RandomStream random)
    {
        foreach (var state in States)
            state.DrawVisible(random);
    }

    /// <summary>Counts show only escapement times efficiency, so efficiency is drawn from its prior.</summary>
    private void DrawEfficiencies(RandomStream random)
    {
        foreach (var state in States)
        {
            var prior = state.Season.Efficiency;
            state.Efficiency = prior.Stated * prior.Factor(random.NextNormal());
        }
    }
}
