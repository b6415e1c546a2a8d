using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Pipeline.Plugins.Ssra.Stages.Advice;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>The Monte Carlo errors of the advice, against those that theory gives for made-up draws.</summary>
public sealed class AdviceErrorTests : IDisposable
{
    private const int DistinctDraws = 2000;

    private const string Yaml = """
        stages:
          landings: { uses: ingest, with: { file: landings.csv } }
          draws: { uses: ingest, with: { file: draws.csv } }
          stock:
            uses: ssra.model
            needs: { landings: landings }
            with:
              landings_unit: kg
              weight_unit: kg
              ages: [1, 2]
              at_age:
                natural_mortality: { values: 0.3 }
                selectivity: { values: [0, 1] }
                maturity: { values: [0, 1] }
                weight: { values: 1 }
              priors: { r0: { fixed: 1000 }, h: { fixed: 0.7 }, sigma_r: { fixed: 0 } }
          harvest: { uses: ssra.plans, needs: { model: stock }, with: { catches: [0] } }
          advice: { uses: ssra.advice, needs: { model: harvest, draws: draws }, with: { p_star: 0.4 } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    /// <summary>
    /// Only the adults are fished, so the limit is in proportion to their number. That is a gamma of shape 1/5, whose
    /// mean has over twice the error of its median. Repeating a draw, as resampling does, adds no information.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_limits_error_is_its_means_and_the_catchs_is_its_quantiles(int repeats)
    {
        var adults = new Gamma(shape: 0.2, rate: 1e-4, new Random(1));
        var numbers = adults.Samples().Take(DistinctDraws).SelectMany(number => Enumerable.Repeat(number, repeats));
        var lines = numbers.Select((number, i) => $"1,{i},1000,0.7,0,0.2,500,{number}\n");
        space.Write("draws.csv", "chain,draw,r0,h,sigma_r,fmsy,ssbmsy,\"numbers[2001,2]\"\n" + string.Concat(lines));
        space.Write("landings.csv", "year,landings\n2000,100\n");

        var run = space.RunText(Yaml).Succeeded();

        var catchPerAdult = 0.2 / 0.5 * (1 - Math.Exp(-0.5));
        var errorOfMean = adults.StdDev / Math.Sqrt(DistinctDraws);
        var density = adults.Density(adults.InverseCumulativeDistribution(0.4));
        var errorOfQuantile = Math.Sqrt(0.4 * 0.6 / DistinctDraws) / density;

        // An error that is estimated from 20 batches is itself uncertain by 16%, and this is three times that.
        Close.Relative(catchPerAdult * errorOfMean, run.Estimate("advice", "ofl[2001]")["mcse"], 0.48);
        Close.Relative(catchPerAdult * errorOfQuantile, run.Estimate("advice", "catch_at_p_star[2001]")["mcse"], 0.48);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.01)]
    public void A_quantiles_error_is_its_spread_over_samples_even_in_a_tail(double p)
    {
        const int Samples = 400;
        var normal = new Normal(new Random(1));

        var estimates = Enumerable.Range(0, Samples).Select(_ => DrawSummary.Quantile("x", "", Draws(), p)).ToList();

        // The spread of 400 samples is uncertain by 4%. The rest allows for a tail that holds only four draws.
        var spread = estimates.Select(estimate => estimate.Value).StandardDeviation();
        Close.Relative(spread, estimates.Select(estimate => estimate.Mcse).RootMeanSquare(), 0.2);

        double[] Draws() => [.. normal.Samples().Take(400).SelectMany(value => Enumerable.Repeat(value, 3))];
    }
}
