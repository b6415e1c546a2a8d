using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Computes <see cref="MarginalLikelihood.LogLikelihood(Shape)"/> under AR(1) errors, on vectors of rho. The sum of
/// squares at any rho is a weighted sum of <see cref="SerialErrorSums"/>, and the weights do not depend on the shape.
/// One thread uses it at a time.
/// </summary>
internal sealed class RhoSum
{
    private readonly SerialErrorSums sums;
    private readonly GapWeights[] gaps;

    // The rest are by rho.
    private readonly double[] weightsOfMean;

    /// <summary>The terms of the log likelihood that do not depend on the residuals.</summary>
    private readonly double[] logFactors;

    private readonly double[] errorSums;
    private readonly double[] terms;

    public RhoSum(Stock stock, int? yearStep)
    {
        var errors = new SerialErrors(stock, yearStep);
        var rhos = MarginalLikelihood.Rhos(stock.Pairs.Length);
        sums = new SerialErrorSums(stock, yearStep);
        gaps = [.. sums.Gaps.Select(gap => GapWeights.Of(gap, rhos))];
        weightsOfMean = Array.ConvertAll(rhos, errors.WeightOfMean);
        logFactors = Array.ConvertAll(rhos, rho => MarginalLikelihood.LogFactorOfRho(errors, rho));
        errorSums = new double[rhos.Length];
        terms = new double[rhos.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihood(ReadOnlySpan<double> residuals)
    {
        FillSumsOfSquares(residuals);
        Portable.LogInPlace(terms);

        var power = MarginalLikelihood.Power(residuals.Length);
        var largest = double.NegativeInfinity;
        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = power * terms[i] + logFactors[i];
            largest = Math.Max(largest, terms[i]);
        }

        for (var i = 0; i < terms.Length; i++)
            terms[i] -= largest;
        Portable.ExpInPlace(terms);

        var total = 0.0;
        foreach (var term in terms)
            total += term;
        return largest + Portable.Log(total);
    }

    /// <summary>Puts in each term the sum of squares at its rho and the best R*.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSumsOfSquares(ReadOnlySpan<double> residuals)
    {
        sums.Set(residuals, residuals[0]);
        Array.Clear(terms);
        Array.Clear(errorSums);
        foreach (var (gap, ofSquares, ofErrors) in gaps)
        {
            Vectors.AddWeighted(terms, ofSquares, [gap.Squares, gap.Products, gap.PreviousSquares]);
            Vectors.AddWeighted(errorSums, ofErrors, [gap.Errors, gap.PreviousErrors]);
        }

        for (var i = 0; i < terms.Length; i++)
        {
            var atBestRStar = terms[i] - errorSums[i] * errorSums[i] / weightsOfMean[i];
            terms[i] = Math.Max(LognormalErrors.LeastSumOfSquares, atBestRStar);
        }
    }

    /// <summary>The weights of one gap's sums at each rho, as in <see cref="SerialErrorSums.LogLikelihood"/>.</summary>
    private sealed record GapWeights(SerialErrorSums.Gap Gap, double[][] OfSquares, double[][] OfErrors)
    {
        public static GapWeights Of(SerialErrorSums.Gap gap, double[] rhos)
        {
            return new GapWeights(
                gap,
                OfSquares: [Row(c => 1 / (1 - c * c)), Row(c => -2 * c / (1 - c * c)), Row(c => c * c / (1 - c * c))],
                OfErrors: [Row(c => 1 / (1 + c)), Row(c => -c / (1 + c))]
            );

            double[] Row(Func<double, double> ofCorrelation) =>
                Array.ConvertAll(rhos, rho => ofCorrelation(SerialErrors.Correlation(rho, gap.Steps)));
        }
    }
}
