using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Particles;

/// <summary>The priors of the parameters that are not fixed.</summary>
internal sealed class FreePriors(IReadOnlyList<Parameter> parameters)
{
    /// <summary>A posterior presses on a bound when the prior's outermost 5% holds twice that share of it.</summary>
    private const double Edge = 0.05;

    /// <summary>A tapering prior conflicts with the data when that 5% holds this share.</summary>
    private const double Conflict = 0.4;

    private readonly int[] free = [.. Enumerable.Range(0, parameters.Count).Where(i => parameters[i].Prior.Fixed is null)];

    public int Count => free.Length;

    public double[] FromUniforms(double[] uniforms)
    {
        var values = parameters.Select(parameter => parameter.Prior.Fixed ?? 0).ToArray();
        foreach (var (index, p) in free.Zip(uniforms))
            values[index] = parameters[index].Prior.Quantile(p);
        return values;
    }

    public IEnumerable<Finding> BoundFindings(PathSample sample)
    {
        foreach (var index in free.Where(index => parameters[index].Setting is not null))
        {
            var prior = parameters[index].Prior;
            var (lowEdge, highEdge) = (prior.Quantile(Edge), prior.Quantile(1 - Edge));
            var (low, high) = (sample.Share(index, value => value < lowEdge), sample.Share(index, value => value > highEdge));

            // A prior that tapers has no bound to press on, and 0 is no bound that could be widened.
            var isCut = prior.Uniform is not null || prior.LogUniform is not null;
            if (low > 2 * Edge && prior.Lowest != 0 && (isCut || prior.Lowest == prior.Within?[0]))
                yield return Presses(parameters[index], "lower", prior.Lowest, low);
            else if (high > 2 * Edge && (isCut || prior.Highest == prior.Within?[1]))
                yield return Presses(parameters[index], "upper", prior.Highest, high);
            else if (!isCut && Math.Max(low, high) > Conflict)
                yield return Conflicts(parameters[index], Math.Max(low, high));
        }
    }

    /// <summary>Each prior beside its posterior. A variance ratio near 1 means that the data said little.</summary>
    public Table Compare(PathSample sample) => Table.From(free.Select(index =>
    {
        var (prior, posterior) = (parameters[index].Prior, sample.Estimates[index]);
        double[] spread = [.. Enumerable.Range(0, 400).Select(i => prior.Quantile((i + 0.5) / 400))];
        return new PriorRow(
            posterior.Parameter, prior.Quantile(0.5), prior.Quantile(0.025), prior.Quantile(0.975), posterior.Value, posterior.Lower, posterior.Upper,
            posterior.Sd * posterior.Sd / Sample.Variance(spread), prior.Cdf(posterior.Value ?? double.NaN));
    }));

    public Figure Figure(Table draws) => new("priors", "Each parameter's posterior against its prior. Where the two agree, the data said little.",
    [
        .. free.Select(index => parameters[index]).Where(parameter => parameter.Setting is not null)
            .Select(parameter => EstimateFigures.Posterior(parameter.Quantity, draws.Find(parameter.Quantity.Name)!.ToNumbers()!, parameter.Prior)),
    ]);

    private static Finding Conflicts(Parameter parameter, double share) => Finding.Warning(
        "prior-conflict",
        $"{Words.Percent(share)} of the posterior of {parameter.Quantity.Name} lies in its prior's outermost {Words.Percent(Edge)}. The data and the model's '{parameter.Setting}' disagree, so check both.");

    private static Finding Presses(Parameter parameter, string side, double bound, double share) => Finding.Warning(
        "prior-bound",
        $"{parameter.Quantity.Name} presses on its prior's {side} bound of {Words.Number(bound, 6)}: the nearest {Words.Percent(Edge)} of the prior "
        + $"holds {Words.Percent(share)} of the posterior. The bound shapes the estimates, so justify it or widen the model's '{parameter.Setting}'.");

    private sealed record PriorRow(
        string Parameter, double PriorMedian, double PriorLower, double PriorUpper, double? Median, double? Lower, double? Upper, double? VarianceRatio, double PriorBelowMedian);
}
