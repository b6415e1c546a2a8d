using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Depensation.Stages.Profiles;

/// <summary>The figures of <c>depensation.profiles</c>, which follow Figure 4 of Liermann and Hilborn (1997).</summary>
internal static class ProfileFigures
{
    /// <summary>Enough points for a smooth line at a panel's size.</summary>
    private const int MostPoints = 50;

    /// <summary>A figure for each taxon, so that hundreds of stocks stay easy to find.</summary>
    public static IEnumerable<Figure> ByTaxon(Cells cells, Profile[] profiles, IEnumerable<FittedRow> fitted)
    {
        var fittedByStock = fitted.ToLookup(row => row.Stock);
        var taxa = profiles.GroupBy(profile => profile.Stock.Taxon).OrderBy(taxon => taxon.Key, StringComparer.Ordinal);
        foreach (var (index, taxon) in taxa.Index())
        {
            var panels = new List<Panel>();
            foreach (var profile in taxon)
            {
                panels.Add(RecruitmentPanel(profile.Stock.Name, fittedByStock[profile.Stock.Name]));
                panels.Add(LikelihoodPanel(cells, profile));
            }

            var caption =
                $"{taxon.Key}: each stock's recruitment with its best curve, and its profile likelihood of q. "
                + "Values of q above the level line are within the 95% interval.";
            yield return new Figure($"stocks-{index + 1}", caption, panels);
        }
    }

    private static Panel RecruitmentPanel(string stock, IEnumerable<FittedRow> fitted)
    {
        var rows = fitted.OrderBy(row => row.Spawners).ToArray();
        var observed = new Dots(Points(row => row.Recruits)) { IsNeutral = true };
        var best = new Line(Points(row => row.Fitted)) { Label = "Best curve" };
        var standard = new Line(Points(row => row.Standard)) { Label = "The same without depensation" };
        var spawners = new Axis("Spawners", "the file's unit") { Min = 0 };
        var recruits = new Axis("Recruits", "the file's unit") { Min = 0 };
        return new Panel(spawners, recruits, [observed, best, standard]) { Title = stock };

        Point[] Points(Func<FittedRow, double> height) =>
            Array.ConvertAll(rows, row => new Point(row.Spawners, height(row)));
    }

    private static Panel LikelihoodPanel(Cells cells, Profile profile)
    {
        var stride = Math.Max(1, cells.Count / MostPoints);
        var points = new List<Point>();
        for (var cell = 0; cell < cells.Count; cell += stride)
            points.Add(new Point(cells.Midpoints[cell], profile.Likelihood[cell]));

        var guides = new Rule(X: 1, Y: ProfileEstimate.IntervalLikelihood);
        var line = new Line(points) { IsNeutral = true };
        var q = new Axis("q") { Min = 0, Max = cells.HighestQ };
        var likelihood = new Axis("Relative likelihood") { Min = 0, Max = 1.05 };
        return new Panel(q, likelihood, [guides, line]) { Title = profile.Stock.Name };
    }
}
