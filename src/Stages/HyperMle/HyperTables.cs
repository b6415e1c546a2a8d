using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

/// <summary>The final estimate and its errors, as tables.</summary>
internal sealed class HyperTables(
    IHierarchicalModel model,
    Coordinates coordinates,
    GeyerStep step,
    Jackknife? jackknife,
    double[] informationErrors
)
{
    private const int DrawCount = 4000;

    private readonly string[] names = [.. model.Hyperparameters.Select(parameter => parameter.Quantity.Name)];
    private readonly double[][]? left = jackknife?.Points.Select(point => coordinates.Values(point)).ToArray();

    public static IReadOnlyList<Output> Outputs { get; } =
    [
        new(
            "estimates",
            "Each hyperparameter, with its jackknife standard error and interval, and its Monte Carlo error."
        ),
        new("errors", "The jackknife's standard errors beside those from the likelihood's curvature."),
        new("covariance", "The jackknife covariance of each pair. This and the next two need three groups."),
        new("jackknife", "The estimates without each group."),
        new(
            "draws",
            "Draws about the estimate with the jackknife covariance, on the log scale for positive values. 'plan' can take them."
        ),
    ];

    public void Write(IStageContext context)
    {
        var estimates = names.Select((_, i) => Row(i)).ToList();
        context.Write("estimates", Table.From(estimates));
        context.Conclude([], estimates);
        context.Write(
            "errors",
            Table.From(
                estimates.Select(
                    (row, i) =>
                        new ErrorRow(row.Parameter, row.Sd, informationErrors[i] * coordinates.Slope(i, step.Omega[i]))
                )
            )
        );
        if (jackknife is null || left is null)
            return;

        context.Write(
            "covariance",
            Table.From(
                names.SelectMany(
                    (name, i) =>
                        names.Select((other, j) => new CovarianceRow(name, other, Jackknife.Covariance(left, i, j)))
                )
            )
        );
        context.Write(
            "jackknife",
            Table.From(
                model.Members.SelectMany(
                    (member, k) => names.Select((name, i) => new JackknifeRow(member, name, left[k][i]))
                )
            )
        );
        var random = context.Seed.For("draws").Open();
        context.Write(
            "draws",
            StandardTables.DrawsTable(
                names,
                [
                    [
                        .. Enumerable
                            .Range(0, DrawCount)
                            .Select(_ => coordinates.Values(coordinates.Box.Clamp(jackknife.Draw(step.Omega, random)))),
                    ],
                ]
            )
        );
    }

    private Estimate Row(int i)
    {
        var x = step.Omega[i];
        var row = new Estimate
        {
            Parameter = names[i],
            Unit = model.Hyperparameters[i].Quantity.Unit,
            Value = coordinates.Value(i, x),
            Mcse = double.IsNaN(step.Errors[i]) ? null : step.Errors[i] * coordinates.Slope(i, x),
            Ess = step.Ratios.Min(ratio => ratio.EssShare) * step.Objective.DrawCount,
        };
        if (jackknife is null || left is null || !step.IsFree[i])
            return row;

        var halfWidth = Math.Sqrt(
            FisherF.Quantile(0.95, 1, left.Length - 1) * Jackknife.Covariance(jackknife.Points, i, i)
        );
        return row with
        {
            Sd = Math.Sqrt(Jackknife.Covariance(left, i, i)),
            Lower = End(x - halfWidth),
            Upper = End(x + halfWidth),
        };

        double? End(double at) =>
            at > coordinates.Box.Lower[i] && at < coordinates.Box.Upper[i] ? coordinates.Value(i, at) : null;
    }

    private sealed record ErrorRow(string Parameter, double? JackknifeSe, double InformationSe);

    private sealed record CovarianceRow(string Parameter, string Other, double Covariance);

    private sealed record JackknifeRow(string Without, string Parameter, double Estimate);
}
