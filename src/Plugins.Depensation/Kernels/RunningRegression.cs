namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Linear least squares that takes its rows one at a time, by Givens rotations. It needs no second pass as a series
/// grows, and it keeps its digits when the fit is almost perfect or a predictor is almost constant.
/// </summary>
internal sealed class RunningRegression(int predictors)
{
    /// <summary>The upper triangle of a QR factorisation, with the responses as one more column.</summary>
    private readonly double[,] triangle = new double[predictors, predictors + 1];

    private int rows;

    /// <summary>Of the residuals.</summary>
    public double SumOfSquares { get; private set; }

    public int DegreesOfFreedom => rows - predictors;

    /// <summary>The residuals' standard deviation, which needs more rows than predictors.</summary>
    public double Sd => Math.Sqrt(SumOfSquares / DegreesOfFreedom);

    /// <param name="values">The row's predictors. Any beyond those of this regression are ignored.</param>
    public void Add(ReadOnlySpan<double> values, double response)
    {
        Span<double> row = stackalloc double[predictors + 1];
        values[..predictors].CopyTo(row);
        row[predictors] = response;
        for (var pivot = 0; pivot < predictors; pivot++)
            Rotate(pivot, row);

        SumOfSquares += row[predictors] * row[predictors];
        rows++;
    }

    /// <summary>One for each predictor. That of a predictor which was always 0 is 0.</summary>
    public double[] Coefficients()
    {
        var coefficients = new double[predictors];
        for (var i = predictors - 1; i >= 0; i--)
        {
            var unexplained = triangle[i, predictors];
            for (var later = i + 1; later < predictors; later++)
                unexplained -= triangle[i, later] * coefficients[later];
            coefficients[i] = triangle[i, i] == 0 ? 0 : unexplained / triangle[i, i];
        }

        return coefficients;
    }

    /// <summary>Turns one row of the triangle against the new row, so that the new row is 0 at the pivot.</summary>
    private void Rotate(int pivot, Span<double> row)
    {
        var length = Math.Sqrt(triangle[pivot, pivot] * triangle[pivot, pivot] + row[pivot] * row[pivot]);
        if (length == 0)
            return;

        var cosine = triangle[pivot, pivot] / length;
        var sine = row[pivot] / length;
        for (var column = pivot; column <= predictors; column++)
        {
            var kept = triangle[pivot, column];
            triangle[pivot, column] = cosine * kept + sine * row[column];
            row[column] = cosine * row[column] - sine * kept;
        }
    }
}
