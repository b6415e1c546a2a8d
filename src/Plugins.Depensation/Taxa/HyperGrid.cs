using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Profiles;

namespace Pipeline.Plugins.Depensation.Taxa;

/// <summary>One beta distribution of q among a taxon's stocks, and each stock's likelihood under it.</summary>
/// <param name="Mean">alpha / (alpha + beta).</param>
/// <param name="Spread">(alpha + beta)^(-1/2).</param>
internal sealed record HyperPoint(double Mean, double Spread, double[] Chances, Summary Summary, double[] LogMarginals)
{
    public double LogLikelihood { get; } = LogMarginals.Sum();

    public double Alpha => Mean / (Spread * Spread);

    public double Beta => (1 - Mean) / (Spread * Spread);
}

/// <summary>
/// The likelihood of a taxon's hyperparameters at the midpoints of a grid (Liermann and Hilborn 1997, equation 16). Coarse grids close
/// in on the region that matters, so that any number of stocks is resolved as well.
/// </summary>
internal sealed class HyperGrid
{
    private const int Coarse = 20;
    private const int Fine = 48;

    /// <summary>A fall in log likelihood that no other hyperprior, and no one stock, makes up for.</summary>
    private const double Negligible = 25;

    private readonly Cells cells;
    private readonly BetaFit[]? betas;

    /// <summary>By cell and stock.</summary>
    private readonly double[][] likelihoods;

    /// <param name="betas">The stocks' fitted betas, to use the paper's approximation.</param>
    public HyperGrid(Cells cells, StockProfile[] stocks, BetaFit[]? betas, Workers workers)
    {
        (this.cells, this.betas) = (cells, betas);
        likelihoods =
        [
            .. Enumerable
                .Range(0, cells.Count)
                .Select(cell => Array.ConvertAll(stocks, stock => stock.Likelihood[cell])),
        ];
        var region = new Region(0, 1, 0, 1);
        for (var area = double.PositiveInfinity; region.Area < area / 4 && region.Area > 1e-8; )
            (area, region) = (region.Area, region.Around(Evaluate(region, Coarse, workers)));
        Points = Evaluate(region, Fine, workers);
        (MeanStep, SpreadStep) = (
            (region.HighMean - region.LowMean) / Fine,
            (region.HighSpread - region.LowSpread) / Fine
        );
    }

    public HyperPoint[] Points { get; }

    public double MeanStep { get; }

    public double SpreadStep { get; }

    private HyperPoint[] Evaluate(Region region, int size, Workers workers) =>
        [
            .. workers
                .Map(size, row =>
                {
                    var beta = new BetaCells(cells.Count);
                    var spread = region.LowSpread + (row + 0.5) / size * (region.HighSpread - region.LowSpread);
                    return Enumerable
                        .Range(0, size)
                        .Select(column =>
                            At(
                                region.LowMean + (column + 0.5) / size * (region.HighMean - region.LowMean),
                                spread,
                                beta
                            )
                        )
                        .ToArray();
                })
                .SelectMany(row => row),
        ];

    private HyperPoint At(double mean, double spread, BetaCells beta)
    {
        var (a, b) = (mean / (spread * spread), (1 - mean) / (spread * spread));
        var chances = beta.Chances(a, b);
        var marginals = new double[likelihoods[0].Length];
        if (betas is not null)
        {
            // Equation 3-4.
            for (var i = 0; i < marginals.Length; i++)
                marginals[i] =
                    Beta.LogBeta(a + betas[i].U - 1, b + betas[i].V - 1)
                    - Beta.LogBeta(a, b)
                    - Beta.LogBeta(betas[i].U, betas[i].V);
        }
        else
        {
            Array.Fill(marginals, 1e-300);
            Vectors.AddWeighted(marginals, likelihoods, chances);
            Portable.LogInPlace(marginals);
        }

        return new HyperPoint(mean, spread, chances, cells.Summarise(chances), marginals);
    }

    private sealed record Region(double LowMean, double HighMean, double LowSpread, double HighSpread)
    {
        public double Area => (HighMean - LowMean) * (HighSpread - LowSpread);

        /// <summary>The part that holds every point that matters, with a step to spare.</summary>
        public Region Around(HyperPoint[] points)
        {
            var least = points.Max(point => point.LogLikelihood) - Negligible;
            var kept = Array.FindAll(points, point => point.LogLikelihood > least);
            var (across, up) = ((HighMean - LowMean) / Coarse, (HighSpread - LowSpread) / Coarse);
            return new Region(
                Math.Max(LowMean, kept.Min(point => point.Mean) - across),
                Math.Min(HighMean, kept.Max(point => point.Mean) + across),
                Math.Max(LowSpread, kept.Min(point => point.Spread) - up),
                Math.Min(HighSpread, kept.Max(point => point.Spread) + up)
            );
        }
    }
}
