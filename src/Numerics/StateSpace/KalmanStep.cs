using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.StateSpace;

/// <summary>What the smoother needs to know of one step of the filter.</summary>
/// <param name="Transition">The transpose of the matrix that led to this step.</param>
/// <param name="Mean">The predicted mean, before this step's observations.</param>
/// <param name="Covariance">The predicted covariance, before this step's observations.</param>
internal sealed record KalmanStep(SquareMatrix Transition, double[] Mean, SquareMatrix Covariance)
{
    public List<KalmanObservation> Observations { get; } = [];
}

/// <summary>What the smoother needs to know of one observation.</summary>
/// <param name="Element">The element of the state that was observed.</param>
/// <param name="Multiple">The multiple of that element that the observation is expected to be.</param>
/// <param name="Innovation">The observed value minus the predicted one.</param>
/// <param name="Variance">The variance of the innovation.</param>
/// <param name="Covariances">The element's covariance with each element, just before the observation.</param>
internal sealed record KalmanObservation(
    int Element,
    double Multiple,
    double Innovation,
    double Variance,
    double[] Covariances
);
