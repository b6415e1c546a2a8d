using MathNet.Numerics.Distributions;

namespace Pipeline.Tests.Stages;

/// <summary>How many independent intervals may hold the truth, if each has a given chance of doing so.</summary>
internal sealed record CoverageBounds(int Replicates, int Fewest, int Most)
{
    /// <summary>The chance, at most, that a count falls outside the bounds though the coverage is as given.</summary>
    public const double FalseAlarmRate = 1e-4;

    /// <summary>The tightest bounds that leave no more than half the false-alarm rate in each binomial tail.</summary>
    public static CoverageBounds For(int replicates, double coverage = 0.95)
    {
        const double Tail = FalseAlarmRate / 2;
        var counts = Enumerable.Range(0, replicates + 1);
        var fewest = counts.First(count => Binomial.CDF(coverage, replicates, count) > Tail);
        var most = counts.First(count => Binomial.CDF(coverage, replicates, count) >= 1 - Tail);
        return new CoverageBounds(replicates, fewest, most);
    }

    /// <summary>How many intervals held the truth, by a row of the table <c>calibration</c>.</summary>
    public static int Covering(Row score) => (int)Math.Round(score["coverage"] * score["intervals"]);

    public bool Accepts(Row score) => Covering(score) >= Fewest && Covering(score) <= Most;

    /// <summary>The chance that a method with this true coverage is accepted.</summary>
    public double ChanceOfAccepting(double coverage) =>
        Binomial.CDF(coverage, Replicates, Most) - Binomial.CDF(coverage, Replicates, Fewest - 1);
}
