using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.StateSpace;

/// <summary>A state's mean and variances given all the data.</summary>
public sealed record SmoothedState(double[] Mean, double[] Variance);

/// <summary>
/// A Kalman filter whose observations are independent and each of one state. They are taken one at a time (Durbin and Koopman 2012,
/// section 6.4), which needs no matrix inverse, and so allows a singular covariance and any pattern of gaps.
/// </summary>
/// <param name="remembers">Whether to keep what <see cref="Smooth"/> needs.</param>
public sealed class KalmanFilter(int size, bool remembers = false)
{
    private readonly double[] mean = new double[size];
    private readonly SquareMatrix covariance = new(size);
    private readonly SquareMatrix product = new(size);
    private readonly List<Step> steps = [];
    private double exponents;

    /// <summary>The product of the variances not yet in <see cref="exponents"/>, which saves a log for each observation.</summary>
    private double variances;

    public double LogLikelihood => -0.5 * (exponents + Portable.Log(variances));

    /// <summary>Starts from a state that is known exactly.</summary>
    public void Start(ReadOnlySpan<double> state)
    {
        state.CopyTo(mean);
        covariance.Clear();
        steps.Clear();
        (exponents, variances) = (0, 1);
    }

    /// <summary>
    /// Moves the state by A, with noise of covariance A diag(before) A' + diag(after).
    /// </summary>
    /// <param name="transition">A', so that a row holds where one state goes.</param>
    public void Predict(SquareMatrix transition, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        for (var i = 0; i < size; i++)
            covariance[i, i] += before[i];
        product.SetProduct(covariance, transition, byColumns: false);
        covariance.SetProduct(transition, product, byColumns: true);
        for (var i = 0; i < size; i++)
            covariance[i, i] += after[i];
        transition.Combine(mean, mean);
        if (remembers)
            steps.Add(new Step(transition.Copy(), [.. mean], covariance.Copy(), []));
    }

    /// <summary>Takes in value = gain times one state, plus noise.</summary>
    public void Observe(int state, double gain, double noise, double value)
    {
        var row = covariance.Row(state);
        var variance = gain * gain * row[state] + noise;
        var innovation = value - gain * mean[state];
        exponents += 2 * Normal.LogRootTwoPi + innovation * innovation / variance;
        variances *= variance;
        if (variances is not (> 1e-100 and < 1e100))
            (exponents, variances) = (exponents + Portable.Log(variances), 1);
        if (gain != 0)
        {
            if (remembers)
                steps[^1].Seen.Add(new Seen(state, gain, innovation, variance, row.ToArray()));
            var step = gain * innovation / variance;
            for (var i = 0; i < row.Length; i++)
                mean[i] += step * row[i];
            covariance.SubtractOuter(state, gain * gain / variance);
        }
    }

    /// <summary>The state after each prediction, given everything observed.</summary>
    public SmoothedState[] Smooth()
    {
        var states = new SmoothedState[steps.Count];
        var score = new double[size];
        var information = new SquareMatrix(size);
        for (var t = steps.Count - 1; t >= 0; t--)
        {
            foreach (var seen in Enumerable.Reverse(steps[t].Seen))
            {
                // The transpose of I - K z', where K is the gain.
                var keep = new SquareMatrix(size);
                for (var i = 0; i < size; i++)
                {
                    keep[i, i] += 1;
                    keep[seen.State, i] -= seen.Gain * seen.Gain * seen.Row[i] / seen.Variance;
                }

                (score, information) = (Times(keep, score), Sandwich(keep, information));
                score[seen.State] += seen.Gain * seen.Innovation / seen.Variance;
                information[seen.State, seen.State] += seen.Gain * seen.Gain / seen.Variance;
            }

            var predicted = steps[t].Covariance;
            var explained = Sandwich(predicted, information);
            states[t] = new SmoothedState(
                [.. steps[t].Mean.Zip(Times(predicted, score), (a, b) => a + b)],
                [.. mean.Select((_, i) => Math.Max(0, predicted[i, i] - explained[i, i]))]
            );
            (score, information) = (Times(steps[t].Transition, score), Sandwich(steps[t].Transition, information));
        }

        return states;
    }

    private double[] Times(SquareMatrix a, double[] x) =>
        [.. mean.Select((_, i) => x.Select((value, j) => a[i, j] * value).Sum())];

    /// <summary>a b a', for a symmetric b.</summary>
    private SquareMatrix Sandwich(SquareMatrix a, SquareMatrix b)
    {
        var transposed = new SquareMatrix(size);
        for (var cell = 0; cell < size * size; cell++)
            transposed[cell / size, cell % size] = a[cell % size, cell / size];
        var result = new SquareMatrix(size);
        product.SetProduct(b, transposed, byColumns: false);
        result.SetProduct(a, product, byColumns: false);
        return result;
    }

    private sealed record Seen(int State, double Gain, double Innovation, double Variance, double[] Row);

    private sealed record Step(SquareMatrix Transition, double[] Mean, SquareMatrix Covariance, List<Seen> Seen);
}
