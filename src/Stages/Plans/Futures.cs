using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Plans;

/// <summary>Every plan's outcomes in the same simulated futures.</summary>
internal sealed class Futures
{
    private const int Block = 100;

    /// <summary>By simulation, plan and outcome.</summary>
    private readonly double[][][] results;
    private readonly bool isSerial;

    public Futures(IPlanModel model, int count, IStageContext context)
    {
        var inputs = Inputs(model, count, context);
        isSerial = inputs.Length > 1;
        var done = 0;
        results =
        [
            .. context
                .Workers.Map((count + Block - 1) / Block, block =>
                {
                    context.Progress((double)Interlocked.Add(ref done, Block) / count, "simulating");
                    return Enumerable
                        .Range(block * Block, Math.Min(Block, count - block * Block))
                        .Select(i =>
                            model
                                .Plans.Select(
                                    (_, plan) =>
                                        Checked(
                                            model,
                                            model.Simulate(
                                                plan,
                                                inputs[(long)i * inputs.Length / count],
                                                context.Seed.For(i)
                                            )
                                        )
                                )
                                .ToArray()
                        )
                        .ToArray();
                })
                .SelectMany(block => block),
        ];
    }

    public double[] Values(int plan, int outcome) => Array.ConvertAll(results, future => future[plan][outcome]);

    /// <summary>Neighbouring futures may start from the same or from correlated draws, so the error counts their autocorrelation.</summary>
    public PosteriorSummary Summarise(double[] values)
    {
        var band = Band.Of(values);
        var sd = Sample.Sd(values);
        var ess = isSerial ? double.MinNumber(values.Length, EffectiveSize.Of([values])) : values.Length;
        return new PosteriorSummary(
            Sample.Mean(values),
            sd,
            band.Median,
            band.Lower,
            band.Upper,
            sd / Math.Sqrt(ess),
            ess
        );
    }

    private static double[] Checked(IPlanModel model, double[] outcomes) =>
        Array.FindIndex(outcomes, value => !double.IsFinite(value)) is >= 0 and var bad
            ? throw new ArithmeticException(
                $"The model gave '{model.Outcomes[bad].Name}' a value that is infinite or not a number."
            )
            : outcomes;

    private static double[][] Inputs(IPlanModel model, int count, IStageContext context)
    {
        if (context.Has("draws"))
            return new DrawTable(context.Table("draws"), "draws").Rows(model.Inputs, count);
        if (model.Inputs.Count > 0)
            context.Report(
                Finding.Note(
                    "known-parameters",
                    "the estimates are taken as known. To carry their uncertainty, give 'draws' in place of 'estimates'."
                )
            );
        return [EstimateRow.Values(context, "estimates", model.Inputs)];
    }
}
