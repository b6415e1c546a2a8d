using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Mcmc;

/// <summary>A row of the table <c>observations</c>.</summary>
internal sealed record ObservationRow
{
    public required string Observation { get; init; }

    public required double Value { get; init; }

    public required double Response { get; init; }

    public required double Fitted { get; init; }

    /// <summary>The response less its posterior predictive mean, over that distribution's sd (Su et al. 2001, C1 to C4).</summary>
    public required double? Residual { get; init; }

    /// <summary>At the posterior mean of the parameters, with the Jacobian.</summary>
    public required double? PlugInLogLikelihood { get; init; }

    public required double LogJacobian { get; init; }

    public string? Caveat { get; init; }
}

/// <summary>What <c>compare</c> needs of a fit.</summary>
internal static class PointwiseTables
{
    public const string LogLikelihood = "log_likelihood";
    public const string Observations = "observations";

    /// <summary>Longer chains are thinned to this, which keeps the table small and loses little.</summary>
    private const int MostDraws = 2000;

    public static IReadOnlyList<Output> Outputs { get; } =
    [
        new(
            Observations,
            "Each observation with its fitted value and standardised residual, if the model gives pointwise likelihoods."
        ),
        new(
            LogLikelihood,
            "Each observation's log likelihood on its own scale, in up to 2,000 evenly spaced draws of each chain."
        ),
    ];

    public static void Write(
        IStageContext context,
        IPointwiseModel model,
        IReadOnlyList<IReadOnlyList<double[]>> chains
    )
    {
        var step = (chains[0].Count + MostDraws - 1) / MostDraws;
        var kept = chains.Select(draws => draws.Where((_, i) => i % step == 0).ToList()).ToList();
        var fits = context.Workers.Map(kept.Count, chain => kept[chain].Select(model.Fit).ToList());
        var jacobians = model.Points.Select(point => point.LogJacobian).ToArray();
        context.Write(
            LogLikelihood,
            StandardTables.DrawsTable(
                model.Points.Select(point => point.Label),
                [.. fits.Select(draws => draws.ConvertAll(fit => LogLikelihoods(fit, jacobians)))]
            )
        );

        var all = fits.SelectMany(draws => draws).ToArray();
        var plugIn = model.Fit(model.Centre([.. kept.SelectMany(draws => draws)]));
        context.Write(
            Observations,
            Table.From(
                model.Points.Select(
                    (point, i) =>
                    {
                        var means = Array.ConvertAll(all, fit => fit[i].Mean);
                        var variance =
                            Sample.Mean(Array.ConvertAll(all, fit => fit[i].Variance)) + Sample.Variance(means);
                        return new ObservationRow
                        {
                            Observation = point.Label,
                            Value = point.Value,
                            Response = point.Response,
                            Fitted = Sample.Mean(means),
                            Residual = (point.Response - Sample.Mean(means)) / Math.Sqrt(variance),
                            PlugInLogLikelihood = double.IsFinite(plugIn[i].LogLikelihood)
                                ? plugIn[i].LogLikelihood + point.LogJacobian
                                : null,
                            LogJacobian = point.LogJacobian,
                            Caveat = point.Caveat,
                        };
                    }
                )
            )
        );
    }

    private static double[] LogLikelihoods(PointFit[] fits, double[] jacobians)
    {
        var values = new double[fits.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = fits[i].LogLikelihood + jacobians[i];
        return values;
    }
}
