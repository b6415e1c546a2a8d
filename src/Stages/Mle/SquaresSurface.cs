using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>
/// The surface whose cost is the sum of squared residuals. The errors' variance is estimated, so intervals use
/// Student's t, as R's nls does.
/// </summary>
internal sealed class SquaresSurface(ILeastSquaresGroup group) : Surface(group)
{
    /// <summary>A cost no greater than this share of the responses' own sum of squares counts as zero.</summary>
    private const double ExactFitShare = 1e-14;

    private readonly Predictor predict = group.CreatePredictor();
    private readonly int degreesOfFreedom = group.ObservationCount - group.Parameters.Count;

    /// <summary>A copy of the group's responses, which the bootstrap overwrites with each resample.</summary>
    public double[] Responses { get; } = [.. group.Responses];

    /// <summary>Student's t, whose square has an F distribution with one degree of freedom in the numerator.</summary>
    public override double CriticalValue =>
        degreesOfFreedom > 0 ? Math.Sqrt(FisherF.Quantile(0.95, 1, degreesOfFreedom)) : double.NaN;

    public LeastSquares Solver(Box box) => new(WriteResiduals, Responses.Length, box);

    public override Minimum Minimise(double[] start, Box box) => Solver(box).Minimise(start);

    /// <summary>The normal log likelihood, with the variance at its maximum likelihood estimate.</summary>
    public override double LogLikelihood(Minimum fit)
    {
        if (double.IsNaN(Sigma(fit)))
            return double.NaN;

        var logVariance = Portable.Log(fit.Cost / Responses.Length);
        return -Responses.Length * (0.5 + Normal.LogRootTwoPi + 0.5 * logVariance);
    }

    public override double ProfileLimit(Minimum fit)
    {
        var t = CriticalValue;
        var sigma = Sigma(fit);
        return fit.Cost + t * t * sigma * sigma;
    }

    /// <summary>J'J over the errors' variance, where J is the residuals' Jacobian.</summary>
    public override double[,] Information(Minimum fit, bool[] isFree)
    {
        var information = Solver(Coordinates.Box).CrossProducts([.. fit.Point]);
        var sigma = Sigma(fit);
        for (var row = 0; row < isFree.Length; row++)
        {
            for (var column = 0; column < isFree.Length; column++)
                information[row, column] /= sigma * sigma;
        }

        return information;
    }

    /// <summary>NaN if the curve passes through every point, which leaves nothing to measure the errors by.</summary>
    public override double Sigma(Minimum fit)
    {
        var negligibleCost = ExactFitShare * Responses.Sum(response => response * response);
        var hasResiduals = degreesOfFreedom > 0 && fit.Cost > negligibleCost;
        return hasResiduals ? Math.Sqrt(fit.Cost / degreesOfFreedom) : double.NaN;
    }

    public void WriteResiduals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        // The predictions are written to the residuals' own span, which saves a second buffer.
        predict(Coordinates.ToValues(point), residuals);
        for (var i = 0; i < residuals.Length; i++)
            residuals[i] = Responses[i] - residuals[i];
    }
}
