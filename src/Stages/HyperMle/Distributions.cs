using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Hierarchies;

namespace Pipeline.Stages.HyperMle;

/// <summary>A row of the table <c>distributions</c>, which is laid out as Table 1 of Newman (2000).</summary>
/// <param name="MeanSe">The jackknife's standard error of the mean.</param>
/// <param name="SdSe">That of the sd.</param>
/// <param name="SeparateFits">How many groups have a usable estimate of their own, which the last two describe.</param>
internal sealed record DistributionRow(
    string Parameter,
    string? Unit,
    string Family,
    double Mean,
    double? MeanSe,
    double Sd,
    double? SdSe,
    int SeparateFits,
    double? SeparateMean,
    double? SeparateSd
);

/// <summary>The mean and sd of each parameter between groups, for a group whose covariates are average.</summary>
internal static class Distributions
{
    public static IEnumerable<DistributionRow> Rows(HierarchicalModel model, HyperFit fit, SeparateFits separate)
    {
        foreach (var term in model.Terms)
        {
            var density = term.AverageDensity(fit.Estimates);
            double[] own = [.. separate.Of(model, term).Select(each => each.Value)];
            yield return new DistributionRow(
                Parameter: term.Name,
                Unit: term.Parameter.Quantity.Unit,
                Family: term.Family.ToString().ToLowerInvariant(),
                Mean: density.Mean,
                MeanSe: ErrorOf(hyper => term.AverageDensity(hyper).Mean),
                Sd: density.Sd,
                SdSe: ErrorOf(hyper => term.AverageDensity(hyper).Sd),
                SeparateFits: own.Length,
                SeparateMean: own.Length > 0 ? Sample.Mean(own) : null,
                SeparateSd: own.Length > 1 ? Sample.Sd(own) : null
            );
        }

        // What a fixed hyperparameter alone determines does not change, and has no error.
        double? ErrorOf(Func<double[], double> moment) =>
            fit.Jackknife?.ErrorOf(moment) is > 0 and var error ? error : null;
    }
}
