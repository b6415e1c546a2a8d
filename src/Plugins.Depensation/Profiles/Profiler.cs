using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Depensation.Curves;
using Pipeline.Plugins.Depensation.Stocks;

namespace Pipeline.Plugins.Depensation.Profiles;

/// <param name="Likelihood">At each cell's midpoint, scaled to a maximum of 1.</param>
/// <param name="Shapes">The best shape there.</param>
internal sealed record Profile(Stock Stock, double[] Likelihood, Shape[] Shapes, double BestLogLikelihood)
{
    /// <summary>The stock with recruits from a shape, or else from this profile's first, and independent errors of the size seen about that first.</summary>
    public Stock Simulate(Curve curve, Shape? shape, RandomStream random)
    {
        var residuals = new Residuals(Stock, curve);
        var sd = Sample.Sd(residuals.About(Shapes[0]));
        var own = residuals.About(shape ?? Shapes[0]).ToArray();
        return Stock with
        {
            Pairs =
            [
                .. Stock.Pairs.Select(
                    (pair, i) =>
                        pair with
                        {
                            Recruits = pair.Recruits * Portable.Exp(sd * random.NextNormal() - own[i]),
                        }
                ),
            ],
        };
    }
}

/// <summary>
/// The profile likelihood of q (Liermann and Hilborn 1997, equation 9). R* has a closed form, so only z is searched. That search can have
/// several optima, or one at an end, so it scans a grid of shapes, which all stocks share, and refines every dip.
/// </summary>
internal sealed class Profiler
{
    private const int Nodes = 27;

    private readonly DepensationModel model;
    private readonly bool fixesSigma;
    private readonly Func<double, Shape>[] families;
    private readonly Shape[][] grid;

    public Profiler(DepensationModel model, Cells cells, bool fixesSigma)
    {
        (this.model, this.fixesSigma) = (model, fixesSigma);
        families = Array.ConvertAll(cells.Midpoints, model.Curve.Having);
        grid = Array.ConvertAll(families, family =>
            Enumerable.Range(0, Nodes).Select(node => family(Position(node))).ToArray()
        );
    }

    /// <summary>Fits the curve without depensation: one cell from 0 to 2 has its midpoint at q = 1.</summary>
    public static Profiler Standard(DepensationModel model) => new(model, new Cells(1, 2), false);

    public Profile Of(Stock stock)
    {
        var residuals = new Residuals(stock, model.Curve);
        var serial = model.Settings.Errors == ErrorForm.Ar1 ? new SerialErrors(stock, model.Settings.YearStep) : null;
        Func<Shape, double> cost = serial is null
            ? residuals.SumOfSquares
            : shape => -serial.Best(residuals.About(shape));
        var costs = new double[grid.Length];
        var shapes = new Shape[grid.Length];
        for (var cell = 0; cell < grid.Length; cell++)
            (costs[cell], shapes[cell]) = Search(cell, cost);

        var (least, n) = (costs.Min(), stock.Pairs.Length);
        return new Profile(stock, Array.ConvertAll(costs, value => Portable.Exp(
                    serial is not null ? least - value
                    : fixesSigma ? (1 - value / least) * (n - 3) / 2
                    : Portable.Log(least / value) * n / 2
                )), shapes, serial is null ? -n * (0.5 + Normal.LogRootTwoPi + 0.5 * Portable.Log(least / n)) : -least);
    }

    /// <summary>Nodes are closest at low z, where the curve changes fastest.</summary>
    private static double Position(double node) => node / (Nodes - 1) * (0.2 + 0.8 * node / (Nodes - 1));

    private (double Cost, Shape Shape) Search(int cell, Func<Shape, double> cost)
    {
        Span<double> scan = stackalloc double[Nodes];
        for (var node = 0; node < Nodes; node++)
            scan[node] = cost(grid[cell][node]);

        var best = (Cost: double.PositiveInfinity, Shape: grid[cell][0]);
        for (var node = 0; node < Nodes; node++)
        {
            if ((node > 0 && scan[node] >= scan[node - 1]) || (node < Nodes - 1 && scan[node] > scan[node + 1]))
                continue;

            Keep(scan[node], grid[cell][node]);

            // At an end, one step inwards shows whether the dip lies within.
            var isEnd = node is 0 or Nodes - 1;
            if (!isEnd || Try(node == 0 ? 0.01 : node - 0.01) < scan[node])
                LineSearch.Maximise(
                    at => -Try(at),
                    Math.Max(0, node - 1),
                    Math.Min(Nodes - 1, node + 1),
                    precision: 2e-3
                );
        }

        return best;

        double Try(double node)
        {
            var shape = families[cell](Position(node));
            return Keep(cost(shape), shape);
        }

        double Keep(double value, Shape shape)
        {
            best = value < best.Cost ? (value, shape) : best;
            return value;
        }
    }
}
