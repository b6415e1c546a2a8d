namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// Where a search by <see cref="LeastSquares"/> or <see cref="QuasiNewton"/> ended. It may be only a local minimum, so
/// compare searches from several starts.
/// </summary>
/// <param name="Point">The best point found.</param>
/// <param name="Cost">The function's value there. It is infinite if the function had no value at the start.</param>
/// <param name="Converged">
/// True if the search could gain no more. False if it ran out of steps or could not start.
/// </param>
public sealed record Minimum(double[] Point, double Cost, bool Converged);
