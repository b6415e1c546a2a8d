using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Stages;

/// <summary>A <see cref="StreamLife"/> fitted by least squares, with the estimates of its phi1 and phi2.</summary>
internal sealed record StreamLifeFit(StreamLife Life, Estimate[] Estimates)
{
    // Where each parameter is in the solver's points.
    private const int Phi1At = 0;
    private const int Phi2At = 1;
    private const int ParameterCount = 2;

    /// <summary>The solver needs a bound. No real stream life comes near this one.</summary>
    private const double HighestPhi1 = 1e4;

    private const double Steepest = EscapementSettings.SteepestDecline;

    /// <summary>Null if the fit does not converge, ends on a bound of phi2, or gives no standard errors.</summary>
    public static StreamLifeFit? Of(double[] daysAfterMean, double[] lives)
    {
        var bounds = new Box(Lower: [0, -Steepest], Upper: [HighestPhi1, Steepest]);
        var solver = new LeastSquares(Residuals, lives.Length, bounds);
        var minimum = solver.Minimise([lives.Average(), 0]);
        var life = Read(minimum.Point);
        if (!minimum.Converged || Math.Abs(life.Phi2) == Steepest)
            return null;

        var unscaledCovariance = Cholesky.Of(solver.CrossProducts(minimum.Point))?.Inverse();
        if (unscaledCovariance is null)
            return null;

        var degreesOfFreedom = lives.Length - ParameterCount;
        var phi1Se = Math.Sqrt(unscaledCovariance[Phi1At, Phi1At] * minimum.Cost / degreesOfFreedom);
        var phi2Se = Math.Sqrt(unscaledCovariance[Phi2At, Phi2At] * minimum.Cost / degreesOfFreedom);

        // The square of Student's t has an F distribution with one degree of freedom above.
        var studentT = Math.Sqrt(FisherF.Quantile(0.95, 1, degreesOfFreedom));
        var phi1 = WithInterval("phi1", "days", life.Phi1, phi1Se, studentT);
        var phi2 = WithInterval("phi2", "1/day", life.Phi2, phi2Se, studentT);
        return new StreamLifeFit(life, [phi1, phi2]);

        void Residuals(ReadOnlySpan<double> point, Span<double> residuals)
        {
            var trial = Read(point);
            for (var i = 0; i < residuals.Length; i++)
                residuals[i] = lives[i] - trial.Days(daysAfterMean[i]);
        }
    }

    private static StreamLife Read(ReadOnlySpan<double> point) => new(point[Phi1At], point[Phi2At]);

    private static Estimate WithInterval(string name, string unit, double value, double se, double studentT) =>
        new()
        {
            Parameter = name,
            Unit = unit,
            Value = value,
            Sd = se,
            Lower = value - studentT * se,
            Upper = value + studentT * se,
        };
}
