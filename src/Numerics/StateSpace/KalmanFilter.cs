using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.StateSpace;

/// <summary>
/// The exact likelihood of a linear state-space model with normal errors, in which each observation sees one element of
/// the state with an independent error. Call <see cref="Start"/>; then, for each step, <see cref="Predict"/> once and
/// <see cref="Observe"/> for each value that was seen. Only one thread may use an instance at a time.
/// </summary>
/// <remarks>
/// Observations are taken one at a time (Durbin and Koopman 2012, section 6.4). That needs no matrix inverse, and so
/// allows a singular covariance and any pattern of missing values.
/// </remarks>
/// <param name="size">How many elements the state has.</param>
/// <param name="remembers">Whether to keep what <see cref="Smooth"/> needs, which is slower.</param>
public sealed class KalmanFilter(int size, bool remembers = false)
{
    private const double LogTwoPi = 2 * Normal.LogRootTwoPi;

    // The product of variances is turned into a log when it leaves this range, long before it could overflow.
    private const double SmallestProduct = 1e-100;
    private const double LargestProduct = 1e100;

    private readonly double[] mean = new double[size];
    private readonly SquareMatrix covariance = new(size);
    private readonly SquareMatrix workspace = new(size);
    private readonly List<KalmanStep> steps = [];

    /// <summary>Minus twice the log likelihood, apart from the log of <see cref="varianceProduct"/>.</summary>
    private double deviance;

    /// <summary>The product of the latest innovation variances, which saves taking a log for each one.</summary>
    private double varianceProduct;

    /// <summary>The log likelihood of everything observed since <see cref="Start"/>.</summary>
    public double LogLikelihood => -0.5 * (deviance + Portable.Log(varianceProduct));

    /// <summary>Starts, or starts again, from a state that is known exactly.</summary>
    public void Start(ReadOnlySpan<double> state)
    {
        state.CopyTo(mean);
        covariance.Clear();
        steps.Clear();
        deviance = 0;
        varianceProduct = 1;
    }

    /// <summary>
    /// Takes one step, in which the state x becomes A x plus noise. The covariance of the noise is
    /// A diag(before) A' + diag(after).
    /// </summary>
    /// <param name="transition">
    /// The transpose of A: row i holds the shares of element i that go to each element.
    /// </param>
    /// <param name="before">The variance that each element gains before it is moved.</param>
    /// <param name="after">The variance that each element gains after it is moved.</param>
    public void Predict(SquareMatrix transition, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        for (var i = 0; i < size; i++)
            covariance[i, i] += before[i];

        // The covariance P becomes A (P A').
        workspace.SetProduct(covariance, transition, byColumns: false);
        covariance.SetProduct(transition, workspace, byColumns: true);
        for (var i = 0; i < size; i++)
            covariance[i, i] += after[i];

        transition.Combine(mean, mean);
        if (remembers)
            steps.Add(new KalmanStep(transition.Copy(), [.. mean], covariance.Copy()));
    }

    /// <summary>The mean of one element of the state, given everything observed so far.</summary>
    public double MeanOf(int state) => mean[state];

    /// <summary>Its variance.</summary>
    public double VarianceOf(int state) => covariance[state, state];

    /// <summary>
    /// Takes in one observation, which is a multiple of one element of the state plus a normal error.
    /// </summary>
    /// <param name="state">The index of the element.</param>
    /// <param name="gain">The multiple, such as a harvest rate or a catchability. It is not the Kalman gain.</param>
    /// <param name="noise">The variance of the error.</param>
    /// <param name="value">What was observed.</param>
    public void Observe(int state, double gain, double noise, double value)
    {
        var covariances = covariance.Row(state);
        var variance = gain * gain * covariances[state] + noise;
        var innovation = value - gain * mean[state];
        deviance += LogTwoPi + innovation * innovation / variance;
        varianceProduct *= variance;
        if (!(varianceProduct > SmallestProduct && varianceProduct < LargestProduct))
        {
            deviance += Portable.Log(varianceProduct);
            varianceProduct = 1;
        }

        // Such an observation counts in the likelihood, but says nothing about the state.
        if (gain == 0)
            return;

        if (remembers)
            steps[^1].Observations.Add(new KalmanObservation(state, gain, innovation, variance, covariances.ToArray()));

        var shift = gain * innovation / variance;
        for (var i = 0; i < covariances.Length; i++)
            mean[i] += shift * covariances[i];
        covariance.SubtractOuter(state, gain * gain / variance);
    }

    /// <summary>
    /// The state after each call of <see cref="Predict"/>, given everything observed. It is empty unless the filter
    /// was made to remember.
    /// </summary>
    public SmoothedState[] Smooth() => KalmanSmoother.Smooth(steps, size);
}
