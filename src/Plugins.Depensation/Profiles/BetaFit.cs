using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Depensation.Profiles;

/// <summary>A beta distribution of q over its range.</summary>
/// <param name="Residual">The sum over cells of the squared difference in probability.</param>
internal sealed record BetaFit(double U, double V, double Residual)
{
    public static (double A, double B) ByMoments(Cells cells, double[] chances)
    {
        var summary = cells.Summarise(chances);
        var size = summary.Mean * (cells.Highest - summary.Mean) / (summary.Sd * summary.Sd) - 1;
        return (size * summary.Mean / cells.Highest, size * (1 - summary.Mean / cells.Highest));
    }

    /// <summary>
    /// The least-squares beta of the paper's Appendix 3. A profile is bounded, so u and v are held to at least 1, which also keeps its
    /// equation 3-4 finite for every alpha and beta.
    /// </summary>
    public static BetaFit Of(Cells cells, double[] likelihood)
    {
        var chances = Cells.Normalised(likelihood);
        var logs = Array.ConvertAll(cells.Midpoints, q => Portable.Log(q / cells.Highest));
        var solver = new LeastSquares(
            (point, residuals) =>
            {
                var (u, v) = (Portable.Exp(point[0]), Portable.Exp(point[1]));
                var constant = Beta.LogBeta(u, v) + Portable.Log(cells.Count);
                for (var cell = 0; cell < logs.Length; cell++)
                    residuals[cell] = (u - 1) * logs[cell] + (v - 1) * logs[^(cell + 1)] - constant;
                Portable.ExpInPlace(residuals);
                for (var cell = 0; cell < logs.Length; cell++)
                    residuals[cell] -= chances[cell];
            },
            cells.Count,
            new Box([0, 0], [12, 12])
        );
        var (a, b) = ByMoments(cells, chances);
        var fit = solver.Minimise([Portable.Log(a), Portable.Log(b)], tolerance: 1e-8);
        return new BetaFit(Portable.Exp(fit.Point[0]), Portable.Exp(fit.Point[1]), fit.Cost);
    }
}
