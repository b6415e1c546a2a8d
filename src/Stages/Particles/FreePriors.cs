using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Particles;

/// <summary>The priors of the parameters that are not fixed.</summary>
internal sealed class FreePriors(IReadOnlyList<Parameter> parameters)
{
    /// <summary>A posterior presses on a bound when the prior's outermost 5% holds twice that share of it.</summary>
    private const double Edge = 0.05;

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
        foreach (var index in free)
        {
            var prior = parameters[index].Prior;
            var low = sample.Share(index, value => value < prior.Quantile(Edge));
            var high = sample.Share(index, value => value > prior.Quantile(1 - Edge));
            if (low > 2 * Edge && double.IsFinite(prior.Lowest))
                yield return Presses(parameters[index], "lower", prior.Lowest, low);
            if (high > 2 * Edge && double.IsFinite(prior.Highest))
                yield return Presses(parameters[index], "upper", prior.Highest, high);
        }
    }

    private static Finding Presses(Parameter parameter, string side, double bound, double share) => Finding.Warning(
        "prior-bound",
        $"{parameter.Quantity.Name} presses on its prior's {side} bound of {Words.Number(bound, 6)}: the nearest {Words.Percent(Edge)} of the prior "
        + $"holds {Words.Percent(share)} of the posterior. The bound shapes the estimates, so justify it or widen the model's '{parameter.Setting}'.");
}
