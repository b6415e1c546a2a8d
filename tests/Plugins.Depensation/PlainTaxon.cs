using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Equations 16 and 17 from the plain model alone, on a fixed grid over all the hyperparameters.</summary>
internal sealed class PlainTaxon
{
    private const int Steps = 120;

    private readonly List<double[]> chances = [];
    private readonly List<double> priorMasses = [];

    public PlainTaxon(Cells cells)
    {
        var midpoints = new Cells(Steps, 1).Midpoints;
        foreach (var mean in midpoints)
        {
            foreach (var spread in midpoints)
            {
                chances.Add(new TaxonBeta(mean, spread).Distribution.Chances(cells.Count));
                priorMasses.Add(Hyperpriors.Mass(Hyperprior.Sd, spread, 1.0 / Steps));
            }
        }
    }

    public double[] Predictive(double[][] profiles) => Predictive(profiles, [.. chances], [.. priorMasses]);

    /// <summary>The same on any grid, given each point's chances of the cells and its prior mass.</summary>
    public static double[] Predictive(double[][] profiles, double[][] chances, double[] priorMasses)
    {
        var logPosterior = new double[chances.Length];
        for (var point = 0; point < chances.Length; point++)
        {
            var logMarginals = Array.ConvertAll(profiles, profile => Hierarchy.LogMarginal(profile, chances[point]));
            logPosterior[point] = Hierarchy.LogPosterior(Hierarchy.LogLikelihood(logMarginals), priorMasses[point]);
        }

        return Hierarchy.Predictive(chances, Weights.Normalise(logPosterior));
    }
}
