using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Particles;

/// <summary>The priors of the parameters that are not fixed.</summary>
internal sealed class FreePriors(IReadOnlyList<Parameter> parameters)
{
    private readonly int[] free =
    [
        .. Enumerable.Range(0, parameters.Count).Where(i => parameters[i].Prior.Fixed is null),
    ];

    public int Count => free.Length;

    public double[] FromUniforms(double[] uniforms)
    {
        var values = parameters.Select(parameter => parameter.Prior.Fixed ?? 0).ToArray();
        foreach (var (index, p) in free.Zip(uniforms))
            values[index] = parameters[index].Prior.Quantile(p);
        return values;
    }

    public IEnumerable<Finding> BoundFindings(PathSample sample) =>
        free.Select(index => parameters[index].Doubt(test => sample.Share(index, test))).OfType<Finding>();

    /// <summary>Each prior beside its posterior. A variance ratio near 1 means that the data said little.</summary>
    public Table Compare(PathSample sample) =>
        Table.From(
            free.Select(index =>
            {
                var (prior, posterior) = (parameters[index].Prior, sample.Estimates[index]);
                double[] spread = [.. Enumerable.Range(0, 400).Select(i => prior.Quantile((i + 0.5) / 400))];
                return new PriorRow(
                    posterior.Parameter,
                    prior.Quantile(0.5),
                    prior.Quantile(0.025),
                    prior.Quantile(0.975),
                    posterior.Value,
                    posterior.Lower,
                    posterior.Upper,
                    posterior.Sd * posterior.Sd / Sample.Variance(spread),
                    prior.Cdf(posterior.Value ?? double.NaN)
                );
            })
        );

    public Figure Figure(Table draws) =>
        new(
            "priors",
            "Each parameter's posterior against its prior. Where the two agree, the data said little.",
            [
                .. free.Select(index => parameters[index])
                    .Where(parameter => parameter.Setting is not null)
                    .Select(parameter =>
                        EstimateFigures.Posterior(
                            parameter.Quantity,
                            draws.Find(parameter.Quantity.Name)!.ToNumbers()!,
                            parameter.Prior
                        )
                    ),
            ]
        );

    private sealed record PriorRow(
        string Parameter,
        double PriorMedian,
        double PriorLower,
        double PriorUpper,
        double? Median,
        double? Lower,
        double? Upper,
        double? VarianceRatio,
        double PriorBelowMedian
    );
}
