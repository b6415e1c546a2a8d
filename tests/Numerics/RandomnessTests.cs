using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Tests.Numerics;

public class RandomnessTests
{
    [Fact]
    public void The_generator_gives_the_published_sequence()
    {
        // The output of Blackman and Vigna's xoshiro256plusplus.c from the state 1, 2, 3, 4.
        var random = new RandomStream(1, 2, 3, 4);

        Assert.Equal(
            [41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205],
            Enumerable.Range(0, 5).Select(_ => random.NextBits())
        );
    }

    [Fact]
    public void Normal_draws_fit_in_the_middle_and_the_tails()
    {
        var draws = new double[4_000_000];
        new Seed(1).Open().FillNormal(draws);
        double[] edges =
        [
            double.NegativeInfinity,
            .. Enumerable.Range(-42, 85).Select(i => i / 10.0),
            double.PositiveInfinity,
        ];
        var counts = draws.CountBy(z => ~Array.BinarySearch(edges, z)).ToDictionary();

        var chiSquare = Enumerable
            .Range(1, edges.Length - 1)
            .Sum(bin =>
            {
                var expected = draws.Length * (Normal.CDF(0, 1, edges[bin]) - Normal.CDF(0, 1, edges[bin - 1]));
                return Math.Pow(counts.GetValueOrDefault(bin) - expected, 2) / expected;
            });
        Assert.InRange(ChiSquared.CDF(edges.Length - 2, chiSquare), 1e-4, 1 - 1e-4);
    }

    [Fact]
    public void Neighbouring_seeds_give_unrelated_uniform_streams()
    {
        const int Count = 100_000;
        var firsts = Enumerable.Range(0, Count + 1).Select(i => new Seed(0).For(i).Open().NextUniform()).ToArray();

        Close.Absolute(0.5, firsts.Mean(), 4 / Math.Sqrt(12.0 * Count));
        Close.Absolute(0, Correlation.Pearson(firsts[..^1], firsts[1..]), 4 / Math.Sqrt(Count));
    }

    [Fact]
    public void Different_paths_give_different_seeds()
    {
        var root = new Seed(7);
        Seed[] seeds =
        [
            root,
            root.For(0),
            root.For(""),
            root.For("ab"),
            root.For("ba"),
            root.For("a").For("b"),
            root.For(1).For(2),
            root.For(2).For(1),
            new Seed(8).For(0),
        ];

        Assert.Distinct(seeds);
    }
}
