namespace Pipeline.Numerics.StateSpace;

/// <summary>
/// What all the data, earlier and later, say about the state at one step. <see cref="KalmanFilter.Smooth"/> gives one
/// for each step. Use them to report a fitted history with its uncertainty.
/// </summary>
/// <param name="Mean">The mean of each element of the state.</param>
/// <param name="Variance">The variance of each element. Covariances are not kept.</param>
public sealed record SmoothedState(double[] Mean, double[] Variance);
