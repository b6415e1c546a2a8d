using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Particles;

/// <summary>A weighted sample of a model's histories, and the tables that summarise it.</summary>
internal sealed class PathSample(IParticleModel model, DescribedPath[] paths, WeightedSample weighting)
{
    private readonly Quantity[] quantities =
    [
        .. model.Parameters.Select(parameter => parameter.Quantity),
        .. model.Derived,
    ];

    public static IReadOnlyList<Output> Outputs { get; } =
    [
        StandardTables.Estimates,
        new(
            "trajectories",
            "Each of the model's series at each step, given all the data, beside any observation of it."
        ),
        StandardTables.Draws,
    ];

    public WeightedSample Weighting => weighting;

    public double LeastEss => Estimates.Min(estimate => estimate.Ess ?? 0);

    public double[] MedianParameters =>
        [.. Estimates.Take(model.Parameters.Count).Select(estimate => estimate.Value ?? double.NaN)];

    public Estimate[] Estimates =>
        field ??= [.. quantities.Select((quantity, i) => Estimate.Of(quantity, Summarise(quantity, Values(i))))];

    /// <summary>The posterior probability that a quantity passes a test.</summary>
    public double Share(int quantity, Func<double, bool> test) =>
        weighting.Mean([.. Values(quantity).Select(value => test(value) ? 1.0 : 0)]);

    /// <param name="draws">The paths that stand for the sample with equal weights.</param>
    public void Publish(IStageContext context, int[] draws)
    {
        StandardTables.Publish(context, model, quantities, Estimates);
        context.Write("trajectories", Trajectories(context.Workers));
        context.Write(
            "draws",
            StandardTables.DrawsTable(
                quantities.Select(quantity => quantity.Name),
                [
                    [.. draws.Select(i => paths[i].Values)],
                ]
            )
        );
        foreach (var finding in model.Review(Estimates.ToDictionary(estimate => estimate.Parameter)))
            context.Report(finding);
    }

    public Table WeightedDraws() =>
        new([
            Column.OfNumbers("weight", weighting.Weights.ToArray()),
            .. quantities.Select((quantity, i) => Column.OfNumbers(quantity.Name, Values(i))),
        ]);

    private double[] Values(int quantity) => [.. paths.Select(path => path.Values[quantity])];

    private PosteriorSummary Summarise(Quantity quantity, double[] values)
    {
        if (!double.IsFinite(weighting.Mean(values)))
            throw new ArithmeticException(
                $"The model gave '{quantity.Name}' a value that is infinite or not a number."
            );

        // A rare event's own ESS rests on a draw or two, so a probability takes the weights' ESS.
        var summary = weighting.Summarise(values);
        return quantity.IsProbability ? summary with { Ess = weighting.EffectiveSize } : summary;
    }

    private Table Trajectories(Workers workers)
    {
        var steps = model.System.StepCount;
        var rows = workers.Map(model.Series.Count * steps, cell => Trajectory(cell / steps, cell % steps));
        return Table.From(rows.OfType<TrajectoryRow>()).Rename("step", model.StepName);
    }

    private TrajectoryRow? Trajectory(int series, int step)
    {
        if (double.IsNaN(paths[0].History[series, step]))
            return null;

        var values = new double[paths.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = paths[i].History[series, step];

        var quantity = model.Series[series];
        var posterior = Summarise(quantity, values);
        var observed = model.Observed(series, step);
        return new TrajectoryRow(
            quantity.Name,
            model.FirstStep + step,
            quantity.Unit,
            posterior.Median,
            posterior.Mean,
            posterior.Sd,
            posterior.Lower,
            posterior.Upper,
            posterior.Mcse,
            observed?.Value,
            observed?.Se
        );
    }

    private sealed record TrajectoryRow(
        string Series,
        int Step,
        string? Unit,
        double Estimate,
        double Mean,
        double Sd,
        [property: Named("q2.5")] double Lower,
        [property: Named("q97.5")] double Upper,
        double Mcse,
        double? Observed,
        double? ObservedSe
    );
}
