using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Mcmc;

/// <summary>The figures that <c>mcmc</c> draws for any model.</summary>
/// <param name="estimates">In the order of the quantities.</param>
internal sealed class McmcFigures(IReadOnlyList<Quantity> quantities, IReadOnlyList<Estimate> estimates)
{
    /// <summary>The indices of the quantities that have a distribution to show: no probability or constant.</summary>
    private readonly int[] shown =
    [
        .. Enumerable.Range(0, quantities.Count).Where(i => !quantities[i].IsProbability && estimates[i].Sd > 0),
    ];

    public Figure ByGroup(string groupName)
    {
        var caption = $"Posterior medians with 95% intervals, by {groupName}.";
        return GroupsFigure.Of(shown.Select(i => estimates[i]), groupName, caption);
    }

    /// <summary>A histogram of each quantity that does not recur in several groups.</summary>
    public Figure Posteriors(double[][] draws)
    {
        var panels = shown
            .GroupBy(i => BracketedName.Stem(quantities[i].Name))
            .Where(namesakes => namesakes.Count() == 1)
            .Take(FigureLimits.MostPanels)
            .Select(namesakes => Histogram(namesakes.Single(), draws));
        return new Figure("posteriors", "Posterior distributions.", [.. panels]);
    }

    private Panel Histogram(int quantity, double[][] draws) =>
        PosteriorPanel.Of(quantities[quantity], draws.Select(draw => draw[quantity]));
}
