using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// A chain's upper level for either M or ln S: its normal distribution over years (the paper's equation 9), or its one
/// common value.
/// </summary>
internal sealed class TimingLevel(SeasonState[] states)
{
    /// <summary>A chain's start is scattered by this many times <see cref="Step"/>.</summary>
    private const double StartingSteps = 2;

    /// <summary>Whether this is the level of M. Otherwise it is that of ln S.</summary>
    public required bool IsMeanDay { get; init; }

    /// <summary>Whether each year has its own value. Otherwise all have <see cref="Mean"/>.</summary>
    public required bool Varies { get; init; }

    /// <summary>A first guess at the standard error with which one year's counts give the value.</summary>
    public required double Step { get; init; }

    public required string MeanName { get; init; }

    public required Prior MeanPrior { get; init; }

    public required string VarianceName { get; init; }

    public required Prior VariancePrior { get; init; }

    public double Mean { get; set; }

    public double Variance { get; set; }

    public NormalDistribution Distribution => new(Mean, Variance);

    public static TimingLevel OfMeanDays(EscapementSettings settings, SeasonState[] states) =>
        new(states)
        {
            IsMeanDay = true,
            Varies = settings.MeanDayVaries,
            Step = 2,
            MeanName = Reported.MuM.Name,
            MeanPrior = settings.Priors.MuM,
            VarianceName = Reported.Tau2M.Name,
            VariancePrior = settings.Priors.Tau2M,
        };

    public static TimingLevel OfLogSds(EscapementSettings settings, SeasonState[] states) =>
        new(states)
        {
            IsMeanDay = false,
            Varies = settings.SdVaries,
            Step = 0.15,
            MeanName = Reported.MuS.Name,
            MeanPrior = settings.Priors.MuS,
            VarianceName = Reported.Tau2S.Name,
            VariancePrior = settings.Priors.Tau2S,
        };

    public double ValueIn(Timing timing) => IsMeanDay ? timing.MeanDay : timing.LogSd;

    public Timing WithValue(Timing timing, double value) =>
        IsMeanDay ? timing with { MeanDay = value } : timing with { LogSd = value };

    /// <summary>A value for one year, from the level's distribution.</summary>
    public double Draw(RandomStream random) => Varies ? Distribution.ValueAt(random.NextNormal()) : Mean;

    /// <summary>A starting value near a guess.</summary>
    public double Scatter(double guess, RandomStream random) => guess + StartingSteps * Step * random.NextNormal();

    public void Start(double guess, RandomStream random)
    {
        Mean = MeanPrior.Inside(Scatter(guess, random), random);
        var startingSd = StartingSteps * Step;
        Variance = VariancePrior.Inside(startingSd * startingSd * Portable.Exp(random.NextNormal()), random);
    }

    /// <summary>
    /// The mean and the variance, given the years' values. With the paper's priors, these draw from its equations 13
    /// and 14, or 15 and 16.
    /// </summary>
    public IEnumerable<Update> CentredUpdates()
    {
        if (!Varies)
            return [];

        var ofMean = ConjugateUpdates.NormalMean(
            MeanName,
            MeanPrior,
            get: () => Mean,
            set: value => Mean = value,
            evidence: () => (Sample.Mean(YearValues()), Variance / states.Length)
        );
        var ofVariance = ConjugateUpdates.NormalVariance(
            VarianceName,
            VariancePrior,
            get: () => Variance,
            set: value => Variance = value,
            evidence: () => (Distribution.SumOfSquares(YearValues()), states.Length)
        );
        return [.. ofMean, .. ofVariance];
    }

    private double[] YearValues() => Array.ConvertAll(states, state => ValueIn(state.Timing));
}
