using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>The figure of <c>depensation.taxa</c>, which follows Figure 5 of Liermann and Hilborn (1997).</summary>
internal static class TaxaFigure
{
    private const int HistogramBars = 10;

    /// <param name="priors">By taxon and cell.</param>
    public static Figure Of(PriorRow[][] priors) =>
        new(
            "taxa",
            "The distribution of q for another stock of each taxon, against the two naive ones. "
                + "Depensation is q below 1.",
            Array.ConvertAll(priors, DensitiesPanel)
        );

    private static Panel DensitiesPanel(PriorRow[] cells)
    {
        var hierarchical = new Line([.. cells.Select(row => new Point(row.Q, row.Density))]) { Label = "Hierarchical" };
        Point[] averagePoints = [.. cells.Select(row => new Point(row.Q, row.AverageDensity))];
        var average = new Line(averagePoints) { Label = "Mean of the profiles" };
        var q = new Axis("q") { Min = 0 };
        var density = new Axis("Density") { Min = 0 };
        return new Panel(q, density, [Histogram(cells), new Rule(X: 1), hierarchical, average])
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
