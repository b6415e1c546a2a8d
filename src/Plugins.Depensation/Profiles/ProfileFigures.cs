using Pipeline.Sdk.Figures;

namespace Pipeline.Plugins.Depensation.Profiles;

internal sealed record FittedRow(
    string Stock,
    int Year,
    double Spawners,
    double Recruits,
    double Fitted,
    double Standard
);

internal static class ProfileFigures
{
    /// <summary>Enough points for a smooth line at a panel's size.</summary>
    private const int MostPoints = 50;

    /// <summary>A figure for each taxon, so that hundreds of stocks stay easy to find.</summary>
    public static IEnumerable<Figure> ByTaxon(
        Cells cells,
        IEnumerable<Profile> profiles,
        ILookup<string, FittedRow> fitted
    ) =>
        profiles
            .GroupBy(profile => profile.Stock.Taxon)
            .OrderBy(taxon => taxon.Key, StringComparer.Ordinal)
            .Select(
                (taxon, i) =>
                    new Figure(
                        $"stocks-{i + 1}",
                        $"{taxon.Key}: each stock's recruitment with its best curve, and its profile likelihood of q. Values of q above the level line are within the 95% interval.",
                        [
                            .. taxon.SelectMany(profile =>
                                new[]
                                {
                                    Curves(
                                        profile.Stock.Name,
                                        [.. fitted[profile.Stock.Name].OrderBy(row => row.Spawners)]
                                    ),
                                    Likelihood(cells, profile),
                                }
                            ),
                        ]
                    )
            );

    private static Panel Curves(string stock, FittedRow[] rows) =>
        new(
            new Axis("Spawners", "the file's unit") { Min = 0 },
            new Axis("Recruits", "the file's unit") { Min = 0 },
            [
                new Dots([.. rows.Select(row => new Point(row.Spawners, row.Recruits))]) { IsNeutral = true },
                new Line([.. rows.Select(row => new Point(row.Spawners, row.Fitted))]) { Label = "Best curve" },
                new Line([.. rows.Select(row => new Point(row.Spawners, row.Standard))])
                {
                    Label = "The same without depensation",
                },
            ]
        )
        {
            Title = stock,
        };

    private static Panel Likelihood(Cells cells, Profile profile) =>
        new(
            new Axis("q") { Min = 0, Max = cells.Highest },
            new Axis("Relative likelihood") { Min = 0, Max = 1.05 },
            [
                new Rule(1, ProfilesStage.Cut),
                new Line([
                    .. cells
                        .Midpoints.Zip(profile.Likelihood, (q, likelihood) => new Point(q, likelihood))
                        .Where((_, cell) => cell % Math.Max(1, cells.Count / MostPoints) == 0),
                ])
                {
                    IsNeutral = true,
                },
            ]
        )
        {
            Title = profile.Stock.Name,
        };
}
