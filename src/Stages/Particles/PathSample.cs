using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Particles;

/// <summary>A weighted sample of a model's paths, and the tables that both particle stages make of it.</summary>
internal sealed class PathSample(IParticleModel model, DescribedPath[] paths, WeightedSample weighting)
{
    /// <summary>In the order of each path's values.</summary>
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

    /// <summary>The parameters, then the derived quantities. They are summarised when first asked for.</summary>
    public Estimate[] Estimates => field ??= [.. quantities.Select(EstimateOf)];

    public double LeastEss => Estimates.Min(estimate => estimate.Ess ?? 0);

    public double[] MedianParameters =>
        [.. Estimates.Take(model.Parameters.Count).Select(estimate => estimate.Value ?? double.NaN)];

    /// <summary>The posterior probability that a quantity passes a test.</summary>
    public double Probability(int quantity, Func<double, bool> test)
    {
        var passes = Array.ConvertAll(Values(quantity), value => test(value) ? 1.0 : 0);
        return weighting.Mean(passes);
    }

    /// <summary>Writes the <see cref="Outputs"/>, and reports what the model makes of the estimates.</summary>
    /// <param name="drawnPaths">The indices of the paths that stand for the sample with equal weights.</param>
    public void Publish(IStageContext context, int[] drawnPaths)
    {
        StandardTables.PublishEstimates(context, model, quantities, Estimates);
        context.Write("trajectories", Trajectories(context.Workers));

        var draws = Array.ConvertAll(drawnPaths, path => paths[path].Values);
        context.Write("draws", StandardTables.DrawsTable(quantities.Select(quantity => quantity.Name), [draws]));
        context.ReportAll(model.Review(Estimates.ToDictionary(estimate => estimate.Parameter)));
    }

    public Table WeightedDraws()
    {
        var values = quantities.Select((quantity, i) => Column.OfNumbers(quantity.Name, Values(i)));
        return new Table([Column.OfNumbers("weight", weighting.Weights.ToArray()), .. values]);
    }

    /// <summary>One quantity's value in each path.</summary>
    private double[] Values(int quantity) => Array.ConvertAll(paths, path => path.Values[quantity]);

    private Estimate EstimateOf(Quantity quantity, int index) =>
        Estimate.Of(quantity, Summarise(quantity, Values(index)));

    private PosteriorSummary Summarise(Quantity quantity, double[] values)
    {
        if (!double.IsFinite(weighting.Mean(values)))
            throw Finite.Violation(quantity.Name);

        // A rare event's own ESS rests on a draw or two, so a probability takes the weights' ESS.
        var summary = weighting.Summarise(values);
        return quantity.IsProbability ? summary with { Ess = weighting.EffectiveSize } : summary;
    }

    private Table Trajectories(Workers workers)
    {
        var steps = model.System.StepCount;
        var rows = workers.Map(model.Series.Count * steps, i => Trajectory(series: i / steps, step: i % steps));
        return Table.From(rows.OfType<TrajectoryRow>()).Rename("step", model.StepName);
    }

    /// <summary>Null at a step where the series has no value, which the model marks by NaN.</summary>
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
            Series: quantity.Name,
            Step: model.FirstStep + step,
            Unit: quantity.Unit,
            Estimate: posterior.Median,
            Mean: posterior.Mean,
            Sd: posterior.Sd,
            Lower: posterior.Lower,
            Upper: posterior.Upper,
            Mcse: posterior.Mcse,
            Observed: observed?.Value,
            ObservedSe: observed?.Se
        );
    }

    /// <summary>A row of the table <c>trajectories</c>.</summary>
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
