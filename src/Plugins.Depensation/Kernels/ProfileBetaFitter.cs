using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>The beta that best fits a profile, and its <see cref="ProfileBeta.SumOfSquares"/>.</summary>
internal sealed record ProfileBetaFit(ProfileBeta Beta, double SumOfSquares);

/// <summary>Minimises <see cref="ProfileBeta.SumOfSquares"/> over ln u and ln v (equation 3-1).</summary>
internal sealed class ProfileBetaFitter
{
    /// <summary>A beta with u or v as high as exp(12) is far narrower than a cell.</summary>
    private const double HighestLogShape = 12;

    private const double Tolerance = 1e-8;

    private readonly double[] profile;

    /// <summary>ln x at each cell's midpoint. By symmetry, ln(1 - x) is the same in reverse.</summary>
    private readonly double[] logMidpoints;

    private ProfileBetaFitter(Cells cells, double[] profile)
    {
        this.profile = profile;
        logMidpoints = Array.ConvertAll(cells.Midpoints, q => Portable.Log(q / cells.HighestQ));
    }

    public static ProfileBetaFit Fit(Cells cells, double[] likelihood)
    {
        var profile = Cells.Normalised(likelihood);
        var leastLogShape = Portable.Log(ProfileBeta.LeastShape);
        var bounds = new Box([leastLogShape, leastLogShape], [HighestLogShape, HighestLogShape]);
        var solver = new LeastSquares(new ProfileBetaFitter(cells, profile).FillResiduals, cells.Count, bounds);

        var start = ScaledBeta.ByMoments(cells, profile);
        var best = solver.Minimise([Portable.Log(start.Alpha), Portable.Log(start.Beta)], tolerance: Tolerance);
        return new ProfileBetaFit(BetaAt(best.Point), best.Cost);
    }

    /// <summary>Reads the solver's point, which is ln u and ln v.</summary>
    private static ProfileBeta BetaAt(ReadOnlySpan<double> point) =>
        new(U: Portable.Exp(point[0]), V: Portable.Exp(point[1]));

    /// <summary>Writes the beta's chance of each cell, less the profile's.</summary>
    private void FillResiduals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        var (u, v) = BetaAt(point);
        var logDivisor = Beta.LogBeta(u, v) + Portable.Log(profile.Length);
        for (var cell = 0; cell < profile.Length; cell++)
            residuals[cell] = (u - 1) * logMidpoints[cell] + (v - 1) * logMidpoints[^(cell + 1)] - logDivisor;

        Portable.ExpInPlace(residuals);
        for (var cell = 0; cell < profile.Length; cell++)
            residuals[cell] -= profile[cell];
    }
}
