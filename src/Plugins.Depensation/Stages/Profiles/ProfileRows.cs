using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Stages.Profiles;

/// <summary>A row of the table <c>stocks</c>.</summary>
internal sealed record StockRow(
    string Stock,
    string Taxon,
    int Pairs,
    double MostSpawners,
    double LowShare,
    double PDepensation,
    double BetaU,
    double BetaV,
    double BetaResidual
)
{
    public static StockRow Of(Cells cells, Profile profile)
    {
        var stock = profile.Stock;
        var fit = ProfileBetaFitter.Fit(cells, profile.Likelihood);
        return new StockRow(
            stock.Name,
            stock.Taxon,
            stock.Pairs.Length,
            stock.MostSpawners,
            stock.LowShare,
            cells.ChanceOfDepensation(Cells.Normalised(profile.Likelihood)),
            fit.Beta.U,
            fit.Beta.V,
            fit.SumOfSquares
        );
    }
}

/// <summary>A row of the table <c>fitted</c>.</summary>
/// <param name="Fitted">The recruits of the best curve.</param>
/// <param name="Standard">Those of the curve without depensation that has the same R* and z.</param>
internal sealed record FittedRow(
    string Stock,
    int Year,
    double Spawners,
    double Recruits,
    double Fitted,
    double Standard
)
{
    public static IEnumerable<FittedRow> AllOf(Curve curve, Profile profile)
    {
        var stock = profile.Stock;
        var bestShape = profile.Shapes[Cells.Peak(profile.Likelihood)];
        var aboutBest = LognormalErrors.Residuals(stock, curve, bestShape);
        var aboutStandard = LognormalErrors.Residuals(stock, curve, bestShape.Standard());
        var logRStar = LognormalErrors.BestLogRStar(aboutBest);
        foreach (var (i, pair) in stock.Pairs.Index())
        {
            // A residual less ln R* is the pair's error, and taking that off leaves the curve's recruits.
            var fitted = pair.Recruits * Portable.Exp(logRStar - aboutBest[i]);
            var standard = pair.Recruits * Portable.Exp(logRStar - aboutStandard[i]);
            yield return new FittedRow(stock.Name, pair.Year, pair.Spawners, pair.Recruits, fitted, standard);
        }
    }
}
