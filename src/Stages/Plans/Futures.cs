using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Stages.Plans;

/// <summary>
/// Every plan's outcomes in the same simulated futures. In one future all the plans have the same inputs and random
/// numbers, so that they differ by their effects and not by luck.
/// </summary>
internal sealed class Futures
{
    /// <summary>How many futures a thread takes at a time.</summary>
    private const int BlockSize = 100;

    /// <summary>By future, plan and outcome.</summary>
    private readonly double[][][] outcomes;

    /// <summary>Whether neighbouring futures may start from the same draw, or from correlated ones.</summary>
    private readonly bool isAutocorrelated;

    private Futures(double[][][] outcomes, bool isAutocorrelated)
    {
        this.outcomes = outcomes;
        this.isAutocorrelated = isAutocorrelated;
    }

    public int Count => outcomes.Length;

    /// <param name="inputs">One or more sets of the model's inputs. Each starts an equal run of the futures.</param>
    public static Futures Simulate(IPlanModel model, double[][] inputs, int count, IStageContext context)
    {
        var outcomes = new double[count][][];
        var startedFutures = 0;
        context.Workers.For((count + BlockSize - 1) / BlockSize, SimulateBlock);
        return new Futures(outcomes, isAutocorrelated: inputs.Length > 1);

        void SimulateBlock(int block)
        {
            var started = Interlocked.Add(ref startedFutures, BlockSize);
            context.Progress((double)started / count, "simulating");

            var end = Math.Min(count, (block + 1) * BlockSize);
            for (var future = block * BlockSize; future < end; future++)
            {
                var draw = (long)future * inputs.Length / count;
                outcomes[future] = SimulatePlans(model, inputs[draw], context.Seed.For(future));
            }
        }
    }

    /// <summary>One outcome of one plan, in each future.</summary>
    public double[] Values(int plan, int outcome) => Array.ConvertAll(outcomes, future => future[plan][outcome]);

    /// <summary>Summarises a value from each future. The Monte Carlo error allows for any autocorrelation.</summary>
    public PosteriorSummary Summarise(double[] values)
    {
        var band = Band.Of(values);
        var sd = Sample.Sd(values);
        var ess = isAutocorrelated ? double.MinNumber(values.Length, EffectiveSize.Of([values])) : values.Length;
        return new PosteriorSummary(
            Mean: Sample.Mean(values),
            Sd: sd,
            Median: band.Median,
            Lower: band.Lower,
            Upper: band.Upper,
            Mcse: sd / Math.Sqrt(ess),
            Ess: ess
        );
    }

    /// <summary>One future, by plan and outcome.</summary>
    private static double[][] SimulatePlans(IPlanModel model, double[] inputs, Seed seed)
    {
        var future = new double[model.Plans.Count][];
        for (var plan = 0; plan < future.Length; plan++)
        {
            future[plan] = model.Simulate(plan, inputs, seed);
            var nonFinite = Array.FindIndex(future[plan], value => !double.IsFinite(value));
            if (nonFinite >= 0)
                throw Finite.Violation(model.Outcomes[nonFinite].Name);
        }

        return future;
    }
}
