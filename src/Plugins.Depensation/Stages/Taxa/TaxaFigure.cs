using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>The figure of <c>depensation.taxa</c>, which follows Figure 5 of Liermann and Hilborn (1997).</summary>
internal static class TaxaFigure
{
    private const int HistogramBars = 10;

    /// <param name="priors">By taxon and cell.</param>
    /// <param name="byProfiles">By taxon, the profile method's densities if the priors are from another method.</param>
    public static Figure Of(PriorRow[][] priors, double[]?[] byProfiles) =>
        new(
            "taxa",
            "The distribution of q for another stock of each taxon, against the two naive ones. "
                + "Depensation is q below 1.",
            [.. priors.Zip(byProfiles, DensitiesPanel)]
        );

    private static Panel DensitiesPanel(PriorRow[] cells, double[]? byProfiles)
    {
        var hierarchical = new Line([.. cells.Select(row => new Point(row.Q, row.Density))]) { Label = "Hierarchical" };
        Line[] methods = [hierarchical];
        if (byProfiles is not null)
        {
            var profiled = new Line([.. cells.Zip(byProfiles, (row, height) => new Point(row.Q, height))]);
            methods =
            [
                hierarchical with
                {
                    Label = "Marginal",
                },
                profiled with
                {
                    Label = "The paper's profile method",
                },
            ];
        }

        Point[] averagePoints = [.. cells.Select(row => new Point(row.Q, row.AverageDensity))];
        var average = new Line(averagePoints) { Label = "Mean of the profiles" };
        var q = new Axis("q") { Min = 0 };
        var density = new Axis("Density") { Min = 0 };
        return new Panel(q, density, [Histogram(cells), new Rule(X: 1), .. methods, average])
        {
            Title = cells[0].Taxon,
        };
    }

    private static Bars Histogram(PriorRow[] cells)
    {
        var cellsPerBar = Math.Max(1, cells.Length / HistogramBars);
        Point[] tops = [.. cells.Chunk(cellsPerBar).Select(TopOfBar)];

        // The first midpoint is half a cell above 0.
        var cellWidth = 2 * cells[0].Q;
        return new Bars(tops, cellWidth * cellsPerBar) { Label = "Point estimates", IsNeutral = true };
    }

    private static Point TopOfBar(PriorRow[] cells) =>
        new(cells.Average(row => row.Q), cells.Average(row => row.PointDensity));
}
