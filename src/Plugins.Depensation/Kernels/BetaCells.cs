using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Computes <see cref="ScaledBeta.Chances"/> for many betas, by two Gauss-Legendre nodes in each cell. Where those
/// would not do, it uses the exact form. One thread uses it at a time.
/// </summary>
internal sealed class BetaCells
{
    private const int NodesPerCell = 2;

    /// <summary>With a shape below this, the density is infinite or not smooth at that shape's end.</summary>
    private const double LeastSmoothShape = 3;

    /// <summary>How many cells at such an end are computed exactly.</summary>
    private const int EndCells = 2;

    /// <summary>A narrow beta's chances are left at 0 beyond this many sds from its mean.</summary>
    private const double ReachInSds = 12;

    /// <summary>A floor that keeps later products clear of subnormal numbers, which are slow.</summary>
    private const double LeastLogTerm = -300;

    private readonly int count;

    /// <summary>ln x at each node. By symmetry, ln(1 - x) is the same in reverse.</summary>
    private readonly double[] logNodes;

    /// <summary>Space for each node's density times its weight.</summary>
    private readonly double[] terms;

    public BetaCells(int count)
    {
        this.count = count;
        logNodes = new double[NodesPerCell * count];
        terms = new double[logNodes.Length];

        var offset = 0.5 / Math.Sqrt(3);
        for (var cell = 0; cell < count; cell++)
        {
            logNodes[NodesPerCell * cell] = Portable.Log((cell + 0.5 - offset) / count);
            logNodes[NodesPerCell * cell + 1] = Portable.Log((cell + 0.5 + offset) / count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Chances(ScaledBeta distribution)
    {
        var (alpha, beta) = distribution;
        var mean = alpha / (alpha + beta);
        var sd = Math.Sqrt(mean * (1 - mean) / (alpha + beta + 1));

        var chances = new double[count];
        var isNarrowerThanCell = sd * count < 1;
        if (isNarrowerThanCell)
        {
            var first = (int)Math.Max(0, (mean - ReachInSds * sd) * count);
            var end = (int)Math.Min(count, (mean + ReachInSds * sd) * count + 1);
            distribution.FillChances(chances, first, end);
            return chances;
        }

        FillByQuadrature(chances, alpha, beta);
        if (alpha < LeastSmoothShape)
            distribution.FillChances(chances, 0, EndCells);
        if (beta < LeastSmoothShape)
            distribution.FillChances(chances, count - EndCells, count);
        return chances;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillByQuadrature(double[] chances, double alpha, double beta)
    {
        // All nodes have the same weight, which is 1 over their number.
        var logDivisor = Beta.LogBeta(alpha, beta) + Portable.Log(logNodes.Length);
        for (var node = 0; node < logNodes.Length; node++)
        {
            var logTerm = (alpha - 1) * logNodes[node] + (beta - 1) * logNodes[^(node + 1)] - logDivisor;
            terms[node] = Math.Max(LeastLogTerm, logTerm);
        }

        Portable.ExpInPlace(terms);
        for (var cell = 0; cell < count; cell++)
            chances[cell] = terms[NodesPerCell * cell] + terms[NodesPerCell * cell + 1];
    }
}
