using CsCheck;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Tests.Numerics;

public class WeightedSampleTests
{
    [Fact]
    public void Quantiles_equal_those_of_the_sorted_sample() =>
        Gen.Select(Gen.Int[-5, 5], Gen.Int[1, 9])
            .Array[1, 60]
            .Select(Gen.Int[0, 100])
            .Holds(sample =>
            {
                var (draws, percent) = sample;
                var expanded = draws
                    .SelectMany(draw => Enumerable.Repeat((double)draw.Item1, draw.Item2))
                    .Order()
                    .ToArray();
                var rank = (expanded.Length - 1) * percent / 100;
                var weighted = new WeightedSample([.. draws.Select(draw => (double)draw.Item2 / expanded.Length)]);

                Assert.Equal(
                    expanded[rank],
                    weighted.Quantile([.. draws.Select(draw => (double)draw.Item1)], (rank + 0.5) / expanded.Length)
                );
            });

    [Fact]
    public void Copies_of_one_draw_add_no_information()
    {
        var summary = new WeightedSample([.. Enumerable.Repeat(1.0 / 6, 6)], [7, 7, 7, 9, 9, 9]).Summarise([
            1,
            1,
            1,
            3,
            3,
            3,
        ]);

        Close.Relative(2, summary.Ess, 1e-12);
        Close.Relative(1 / Math.Sqrt(2), summary.Mcse, 1e-12);
    }

    [Fact]
    public void Resampling_gives_each_draw_its_share_and_a_zero_weight_nothing() =>
        Assert.Equal([1, 1, 1, 3], Weights.Resample([0, 0.75, 0, 0.25, 0], 4, 0.999999));

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public void Pareto_k_recovers_the_tail_that_made_the_weights(double shape)
    {
        var random = new Seed(1).Open();
        var logRatios = Enumerable.Range(0, 100_000).Select(_ => shape * random.NextExponential()).ToArray();

        // The standard error of k from a tail of n is (1 + k) / sqrt(n).
        Close.Absolute(shape, ParetoSmoothing.Smooth(logRatios).Shape, 4 * (1 + shape) / Math.Sqrt(949));
    }
}
