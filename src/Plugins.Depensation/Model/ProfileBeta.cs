using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Equation 3-1 of Liermann and Hilborn (1997): a beta(u, v) that stands for a stock's profile. Its u and v minimise
/// <see cref="SumOfSquares"/>, and <c>Kernels/ProfileBetaFitter</c> finds them.
/// </summary>
internal readonly record struct ProfileBeta(double U, double V)
{
    /// <summary>
    /// Our lower limit on u and v. A profile is bounded, and a beta is so only from here up. The limit also keeps
    /// equation 3-4 finite for every alpha and beta.
    /// </summary>
    public const double LeastShape = 1;

    public ScaledBeta Distribution => new(U, V);

    /// <summary>The misfit to a profile, with both as chances of the cells (Appendix 3).</summary>
    public double SumOfSquares(Cells cells, double[] likelihood)
    {
        var profile = Cells.Normalised(likelihood);
        var sum = 0.0;
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var density = Portable.Exp(Beta.LogDensity(cells.Midpoints[cell] / cells.HighestQ, U, V));
            var difference = density / cells.Count - profile[cell];
            sum += difference * difference;
        }

        return sum;
    }
}
