namespace Pipeline.Numerics.Optimisation;

/// <summary>Writes a model's residuals at a point. Give one to <see cref="LeastSquares"/> to fit the model.</summary>
/// <param name="point">The value of each coordinate.</param>
/// <param name="residuals">Receives every residual. Write NaN if the model has no value at this point.</param>
public delegate void ResidualFunction(ReadOnlySpan<double> point, Span<double> residuals);
