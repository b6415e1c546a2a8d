using System.Globalization;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages;

/// <summary>Figures that any model's estimates can have.</summary>
internal static class EstimateFigures
{
    public const int MostPanels = 12;

    private const int MostRows = 25;

    /// <summary>A panel for each quantity that has a value in several groups, such as <c>escapement[1993]</c>.</summary>
    public static Figure ByGroup(IEnumerable<Estimate> estimates, string group, string caption) =>
        new(
            "estimates",
            caption,
            [
                .. estimates
                    .Where(row => row.Value is not null && row.Parameter.EndsWith(']'))
                    .GroupBy(row => row.Parameter.Split('[')[0])
                    .Where(same => same.Count() > 1)
                    .Take(MostPanels)
                    .Select(same => Across(same.Key, group, [.. same])),
            ]
        );

    public static Panel Posterior(Quantity quantity, IEnumerable<double> draws, Prior? prior = null)
    {
        var bars = Bars.Histogram(draws) with { Label = "Posterior" };
        return new Panel(
            new Axis(quantity.Name, quantity.Unit),
            new Axis("Density") { Min = 0 },
            prior is null || bars.Points.Count == 0 ? [bars] : [Density(prior, bars), bars]
        );
    }

    /// <summary>Over the prior's middle 98% and the posterior, but at most ten times as wide as the posterior.</summary>
    private static Line Density(Prior prior, Bars posterior)
    {
        const int Steps = 100;
        var (first, last) = (posterior.Points[0].X, posterior.Points[^1].X);
        var low = Math.Min(first, Math.Max(prior.Quantile(0.01), first - 4.5 * (last - first)));
        var step = (Math.Max(last, Math.Min(prior.Quantile(0.99), last + 4.5 * (last - first))) - low) / Steps;
        return new Line([
            .. Enumerable
                .Range(0, Steps)
                .Select(i => new Point(
                    low + (i + 0.5) * step,
                    (prior.Cdf(low + (i + 1) * step) - prior.Cdf(low + i * step)) / step
                )),
        ])
        {
            Label = "Prior",
            IsNeutral = true,
        };
    }

    private static Panel Across(string name, string group, List<Estimate> rows)
    {
        var labels = rows.ConvertAll(row => row.Parameter[(name.Length + 1)..^1]);
        var ends = rows.SelectMany(row => new[] { row.Value, row.Lower, row.Upper }).OfType<double>().ToList();
        var (least, most) = (rows.Min(row => row.Value!.Value), rows.Max(row => row.Value!.Value));

        // One vast interval must not flatten all the others.
        var room = 3 * Math.Max(most - least, Math.Abs(most));
        var values =
            ends.Min() > 0 && ends.Max() > 200 * ends.Min()
                ? new Axis(name, rows[0].Unit) { IsLog = true }
                : new Axis(name, rows[0].Unit)
                {
                    Min = ends.Min() < least - room ? least - room / 3 : null,
                    Max = ends.Max() > most + room ? most + room / 3 : null,
                };
        if (labels.TrueForAll(label => int.TryParse(label, CultureInfo.InvariantCulture, out _)))
            return new Panel(
                new Axis(group),
                values,
                [
                    new Dots([
                        .. rows.Select(
                            (row, i) =>
                                Point.Of(
                                    int.Parse(labels[i], CultureInfo.InvariantCulture),
                                    row.Value,
                                    row.Lower,
                                    row.Upper
                                )
                        ),
                    ]),
                ]
            );
        return rows.Count <= MostRows
            ? new Panel(
                values,
                new Axis(group) { Categories = labels },
                [new Dots([.. rows.Select((row, i) => Point.Of(row.Value!.Value, i, row.Lower, row.Upper))])]
            )
            : new Panel(
                new Axis($"{group}, by rank"),
                values,
                [
                    new Dots([
                        .. rows.OrderBy(row => row.Value)
                            .Select((row, i) => Point.Of(i + 1, row.Value, row.Lower, row.Upper)),
                    ]),
                ]
            );
    }
}
