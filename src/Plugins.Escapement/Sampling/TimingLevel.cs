using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>The normal distribution over years of M or of ln S, or their one common value.</summary>
internal sealed class TimingLevel(bool isMean, bool varies, Prior meanPrior, Prior variancePrior, SeasonState[] seasons)
{
    public bool Varies => varies;

    public double Mean { get; private set; }

    public double Variance { get; private set; }

    /// <summary>A first guess at how well one year's counts give the value.</summary>
    public double Step => isMean ? 2 : 0.15;

    private Prior MeanPrior => meanPrior;

    private string Suffix => isMean ? "m" : "s";

    public double Of(Timing timing) => isMean ? timing.Mean : timing.LogSd;

    public Timing With(Timing timing, double value) =>
        isMean ? timing with { Mean = value } : timing with { LogSd = value };

    public double Draw(RandomStream random) => varies ? Mean + Math.Sqrt(Variance) * random.NextNormal() : Mean;

    public double LogKernel(double value) => -(value - Mean) * (value - Mean) / (2 * Variance);

    public void Start(double guess, RandomStream random)
    {
        Mean = meanPrior.Inside(guess + 2 * Step * random.NextNormal(), random);
        Variance = variancePrior.Inside(4 * Step * Step * Portable.Exp(random.NextNormal()), random);
    }

    /// <summary>
    /// Draws given the years' values (the paper's equations 13 to 16) stall when the variance is small, and moves that carry the
    /// years along stall when it is large. Together they mix well (Yu and Meng 2011).
    /// </summary>
    public IEnumerable<Update> CentredUpdates()
    {
        if (!varies)
            return [];

        var mean = ConjugateUpdates.NormalMean(
            $"mu_{Suffix}",
            meanPrior,
            () => Mean,
            value => Mean = value,
            () => (Sample.Mean(Values()), Variance / seasons.Length)
        );
        var variance = ConjugateUpdates.NormalVariance(
            $"tau2_{Suffix}",
            variancePrior,
            () => Variance,
            value => Variance = value,
            () => (Values().Sum(value => (value - Mean) * (value - Mean)), seasons.Length)
        );
        return [.. mean, .. variance];
    }

    /// <summary>Counts place a year's mean day far better than its spread, so the centred draws do most of the work for M.</summary>
    public IEnumerable<Update> SpreadUpdates() =>
        varies && variancePrior.Fixed is null
            ?
            [
                Update
                    .Metropolis($"tau2_{Suffix} with all years", new Spread(this, variancePrior, seasons), 0.3)
                    .Every(isMean ? 3 : 1),
            ]
            : [];

    /// <summary>Both means move together, because where counts stop early a later run must also be a wider one.</summary>
    public static IEnumerable<Update> ShiftUpdates(TimingLevel[] levels, SeasonState[] seasons)
    {
        TimingLevel[] free = [.. levels.Where(level => level.MeanPrior.Fixed is null)];
        return free.Length == 0
            ? []
            :
            [
                Update
                    .Metropolis(
                        "means with all years",
                        new Shift(free, seasons),
                        [.. free.Select(level => level.Step / Math.Sqrt(seasons.Length))]
                    )
                    .Every(free.All(level => level.Varies) ? 2 : 1),
            ];
    }

    private double[] Values() => Array.ConvertAll(seasons, season => Of(season.Timing));

    /// <summary>The log variance, with each year's standardised value held.</summary>
    private sealed class Spread(TimingLevel level, Prior prior, SeasonState[] seasons) : IBlock
    {
        private double variance;

        public void Read(Span<double> position) => position[0] = Portable.Log(level.Variance);

        public double Propose(ReadOnlySpan<double> position)
        {
            variance = Portable.Exp(position[0]);
            var ratio =
                prior.LogDensity(variance) - prior.LogDensity(level.Variance) + Portable.Log(variance / level.Variance);
            var stretch = Math.Sqrt(variance / level.Variance);
            for (var i = 0; i < seasons.Length && ratio > double.NegativeInfinity; i++)
                ratio += seasons[i]
                    .Propose(
                        level.With(seasons[i].Timing, level.Mean + stretch * (level.Of(seasons[i].Timing) - level.Mean))
                    );
            return ratio;
        }

        public void Accept()
        {
            level.Variance = variance;
            Array.ForEach(seasons, season => season.Accept());
        }
    }

    /// <summary>The means, with each year's distance from them held.</summary>
    private sealed class Shift(TimingLevel[] levels, SeasonState[] seasons) : IBlock
    {
        private readonly double[] means = new double[levels.Length];

        public void Read(Span<double> position)
        {
            for (var j = 0; j < levels.Length; j++)
                position[j] = levels[j].Mean;
        }

        public double Propose(ReadOnlySpan<double> position)
        {
            position.CopyTo(means);
            var ratio = levels
                .Select((level, j) => level.MeanPrior.LogDensity(means[j]) - level.MeanPrior.LogDensity(level.Mean))
                .Sum();
            for (var i = 0; i < seasons.Length && ratio > double.NegativeInfinity; i++)
            {
                var timing = seasons[i].Timing;
                for (var j = 0; j < levels.Length; j++)
                    timing = levels[j].With(timing, means[j] + (levels[j].Of(timing) - levels[j].Mean));
                ratio += seasons[i].Propose(timing);
            }

            return ratio;
        }

        public void Accept()
        {
            for (var j = 0; j < levels.Length; j++)
                levels[j].Mean = means[j];
            Array.ForEach(seasons, season => season.Accept());
        }
    }
}
