using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Models;

/// <summary>A parameter with its prior.</summary>
/// <param name="Setting">The model's setting that holds the prior, for messages. Null if the user did not give it.</param>
public sealed record Parameter(Quantity Quantity, Prior Prior, string? Setting)
{
    /// <summary>A posterior presses on a bound when the prior's outermost 5% holds twice that share of it.</summary>
    private const double Edge = 0.05;

    /// <summary>A tapering prior conflicts with the data when that 5% holds this share.</summary>
    private const double Conflict = 0.4;

    /// <summary>A warning if the posterior lies at an edge of the prior.</summary>
    /// <param name="share">The posterior probability that the value passes a test.</param>
    internal Finding? Doubt(Func<Func<double, bool>, double> share)
    {
        var (lowEdge, highEdge) = (Prior.Quantile(Edge), Prior.Quantile(1 - Edge));
        var (low, high) = (share(value => value < lowEdge), share(value => value > highEdge));

        // A prior that tapers has no bound to press on, and 0 is no bound that could be widened.
        var isCut = Prior.Uniform is not null || Prior.LogUniform is not null;
        return Setting is null ? null
            : low > 2 * Edge && Prior.Lowest != 0 && (isCut || Prior.Lowest == Prior.Within?[0])
                ? Presses("lower", Prior.Lowest, low)
            : high > 2 * Edge && (isCut || Prior.Highest == Prior.Within?[1]) ? Presses("upper", Prior.Highest, high)
            : !isCut && Math.Max(low, high) > Conflict ? Conflicts(Math.Max(low, high))
            : null;
    }

    private Finding Conflicts(double share) =>
        Finding.Warning(
            "prior-conflict",
            $"{Words.Percent(share)} of the posterior of {Quantity.Name} lies in its prior's outermost {Words.Percent(Edge)}. The data and the model's '{Setting}' disagree, so check both."
        );

    private Finding Presses(string side, double bound, double share) =>
        Finding.Warning(
            "prior-bound",
            $"{Quantity.Name} presses on its prior's {side} bound of {Words.Number(bound, 6)}: the nearest {Words.Percent(Edge)} of the prior "
                + $"holds {Words.Percent(share)} of the posterior. The bound shapes the estimates, so justify it or widen the model's '{Setting}'."
        );
}
