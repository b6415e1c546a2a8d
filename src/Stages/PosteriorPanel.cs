using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages;

/// <summary>A histogram of one quantity's posterior, over its prior's density if that is given.</summary>
internal static class PosteriorPanel
{
    private const int PriorSteps = 100;

    /// <summary>
    /// The prior is drawn for at most this many of the posterior's widths on each side. A vague prior then makes the
    /// panel no more than ten times as wide as the posterior.
    /// </summary>
    private const double WidestMargin = 4.5;

    public static Panel Of(Quantity quantity, IEnumerable<double> draws, Prior? prior = null)
    {
        var posterior = Bars.Histogram(draws) with { Label = "Posterior" };
        List<Layer> layers = [];
        if (prior is not null && posterior.Points.Count > 0)
            layers.Add(PriorDensity(prior, posterior));
        layers.Add(posterior);

        return new Panel(new Axis(quantity.Name, quantity.Unit), new Axis("Density") { Min = 0 }, layers);
    }

    /// <summary>The line spans the posterior, and as much of the prior's middle 98% as the margin allows.</summary>
    private static Line PriorDensity(Prior prior, Bars posterior)
    {
        var firstBar = posterior.Points[0].X;
        var lastBar = posterior.Points[^1].X;
        var margin = WidestMargin * (lastBar - firstBar);
        var left = Math.Min(firstBar, Math.Max(prior.Quantile(0.01), firstBar - margin));
        var right = Math.Max(lastBar, Math.Min(prior.Quantile(0.99), lastBar + margin));
        var step = (right - left) / PriorSteps;

        var points = new Point[PriorSteps];
        for (var i = 0; i < points.Length; i++)
        {
            var probability = prior.Cdf(left + (i + 1) * step) - prior.Cdf(left + i * step);
            points[i] = new Point(left + (i + 0.5) * step, probability / step);
        }

        return new Line(points) { Label = "Prior", IsNeutral = true };
    }
}
