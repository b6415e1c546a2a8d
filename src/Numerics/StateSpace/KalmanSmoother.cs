using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.StateSpace;

/// <summary>
/// The state smoother for observations that are taken one at a time (Durbin and Koopman 2012, section 6.4). It runs
/// backwards through a filter's steps, gathering what the later observations say about the state.
/// </summary>
internal sealed class KalmanSmoother
{
    private readonly int size;

    /// <summary>The weighted sum of the later innovations, which is r in the book.</summary>
    private double[] score;

    /// <summary>The variance of the score, which is N in the book.</summary>
    private SquareMatrix information;

    private KalmanSmoother(int size)
    {
        this.size = size;
        score = new double[size];
        information = new SquareMatrix(size);
    }

    public static SmoothedState[] Smooth(IReadOnlyList<KalmanStep> steps, int size)
    {
        var smoother = new KalmanSmoother(size);
        var states = new SmoothedState[steps.Count];
        for (var t = steps.Count - 1; t >= 0; t--)
        {
            foreach (var observation in Enumerable.Reverse(steps[t].Observations))
                smoother.Include(observation);
            states[t] = smoother.Correct(steps[t]);
            smoother.CarryBack(steps[t].Transition);
        }

        return states;
    }

    private void Include(KalmanObservation observation)
    {
        var element = observation.Element;
        var multiple = observation.Multiple;

        // This is the transpose of L = I - K Z, where K is the Kalman gain and Z picks out the observed multiple.
        var unexplained = new SquareMatrix(size);
        for (var i = 0; i < size; i++)
        {
            unexplained[i, i] += 1;
            unexplained[element, i] -= multiple * multiple * observation.Covariances[i] / observation.Variance;
        }

        CarryBack(unexplained);
        score[element] += multiple * observation.Innovation / observation.Variance;
        information[element, element] += multiple * multiple / observation.Variance;
    }

    /// <summary>Corrects a prediction with mean a and covariance P, to a + P r and P - P N P.</summary>
    private SmoothedState Correct(KalmanStep predicted)
    {
        var shift = Times(predicted.Covariance, score);
        var explained = Sandwich(predicted.Covariance, information);
        var mean = new double[size];
        var variance = new double[size];
        for (var i = 0; i < size; i++)
        {
            mean[i] = predicted.Mean[i] + shift[i];

            // Rounding can take a variance of zero just below it.
            variance[i] = Math.Max(0, predicted.Covariance[i, i] - explained[i, i]);
        }

        return new SmoothedState(mean, variance);
    }

    /// <summary>Carries the score and its variance back through a linear map, given as its transpose.</summary>
    private void CarryBack(SquareMatrix transposedMap)
    {
        score = Times(transposedMap, score);
        information = Sandwich(transposedMap, information);
    }

    private double[] Times(SquareMatrix matrix, double[] vector)
    {
        var product = new double[size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
                product[i] += matrix[i, j] * vector[j];
        }

        return product;
    }

    /// <summary>The product outer inner outer'.</summary>
    private SquareMatrix Sandwich(SquareMatrix outer, SquareMatrix inner)
    {
        var transposed = new SquareMatrix(size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
                transposed[i, j] = outer[j, i];
        }

        var rightHalf = new SquareMatrix(size);
        rightHalf.SetProduct(inner, transposed, byColumns: false);
        var whole = new SquareMatrix(size);
        whole.SetProduct(outer, rightHalf, byColumns: false);
        return whole;
    }
}
