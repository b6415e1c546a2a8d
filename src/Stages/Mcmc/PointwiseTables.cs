using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Mcmc;

/// <summary>The tables of how a posterior fits each observation, which <c>compare</c> needs.</summary>
internal static class PointwiseTables
{
    public const string LogLikelihood = "log_likelihood";
    public const string Observations = "observations";

    /// <summary>The column of <see cref="Observations"/> that holds each <see cref="DataPoint.Measure"/>.</summary>
    public const string Measure = "measure";

    private static readonly ModelNeed PointwiseModel = new("model", typeof(IPointwiseModel));

    public static IReadOnlyList<Output> Outputs { get; } =
    [
        new(
            Observations,
            "Each observation with its fitted value and standardised residual, "
                + "if the model gives pointwise likelihoods."
        )
        {
            Needs = PointwiseModel,
        },
        new(
            LogLikelihood,
            "Each observation's log likelihood on its own scale, "
                + "in up to 'pointwise_draws' evenly spaced draws of each chain."
        )
        {
            Needs = PointwiseModel,
        },
    ];

    /// <param name="chains">By chain, draw and quantity.</param>
    /// <param name="mostDraws">Longer chains are thinned to this, which keeps the table small and loses little.</param>
    public static void Write(
        IStageContext context,
        IPointwiseModel model,
        IReadOnlyList<IReadOnlyList<double[]>> chains,
        int mostDraws
    )
    {
        var thinned = chains.Select(draws => Thin(draws, mostDraws)).ToList();
        var fitsByChain = context.Workers.Map(thinned.Count, chain => thinned[chain].ConvertAll(model.Fit));
        context.Write(LogLikelihood, LogLikelihoodTable(model.Points, fitsByChain));

        var fitsByDraw = fitsByChain.SelectMany(fits => fits).ToArray();
        var posteriorMean = model.Centre([.. thinned.SelectMany(draws => draws)]);
        var plugInFits = model.Fit(posteriorMean);
        var rows = model.Points.Select((point, i) => RowOf(point, i, fitsByDraw, plugInFits[i]));
        context.Write(Observations, WithMeasures(Table.From(rows), model.Points));
    }

    /// <summary>The column is there only for a model that says what its likelihood measures.</summary>
    private static Table WithMeasures(Table observations, IReadOnlyList<DataPoint> points)
    {
        if (points.All(point => point.Measure is null))
            return observations;

        return new Table([.. observations.Columns, Column.OfText(Measure, points.Select(point => point.Measure))]);
    }

    private static List<double[]> Thin(IReadOnlyList<double[]> draws, int mostDraws)
    {
        var spacing = 1 + (draws.Count - 1) / mostDraws;
        return [.. draws.Where((_, i) => i % spacing == 0)];
    }

    /// <param name="fitsByChain">By chain, draw and observation.</param>
    private static Table LogLikelihoodTable(IReadOnlyList<DataPoint> points, List<PointFit[]>[] fitsByChain)
    {
        var logJacobians = points.Select(point => point.LogJacobian).ToArray();
        var chains = fitsByChain.Select(chain => chain.ConvertAll(fits => LogLikelihoods(fits, logJacobians)));
        return StandardTables.DrawsTable(points.Select(point => point.Label), [.. chains]);
    }

    /// <summary>One draw's log likelihoods, on the scale on which the data were observed.</summary>
    private static double[] LogLikelihoods(PointFit[] fits, double[] logJacobians)
    {
        var logLikelihoods = new double[fits.Length];
        for (var i = 0; i < logLikelihoods.Length; i++)
            logLikelihoods[i] = fits[i].LogLikelihood + logJacobians[i];
        return logLikelihoods;
    }

    private static ObservationRow RowOf(DataPoint point, int index, PointFit[][] fitsByDraw, PointFit plugIn)
    {
        var means = Array.ConvertAll(fitsByDraw, fits => fits[index].Mean);
        var variances = Array.ConvertAll(fitsByDraw, fits => fits[index].Variance);
        var predictiveMean = Sample.Mean(means);
        var predictiveVariance = Sample.Mean(variances) + Sample.Variance(means);
        return new ObservationRow
        {
            Observation = point.Label,
            Value = point.Value,
            Response = point.Response,
            Fitted = predictiveMean,
            Residual = (point.Response - predictiveMean) / Math.Sqrt(predictiveVariance),
            PlugInLogLikelihood = Finite.OrNull(plugIn.LogLikelihood) + point.LogJacobian,
            LogJacobian = point.LogJacobian,
            Caveat = point.Caveat,
        };
    }
}
