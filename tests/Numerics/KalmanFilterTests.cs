using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.StateSpace;

namespace Pipeline.Tests.Numerics;

/// <summary>
/// All the states and observations of a linear normal model are jointly normal, so one large matrix gives the exact
/// answers without any recursion.
/// </summary>
public class KalmanFilterTests
{
    /// <summary>
    /// Both routes are exact, and the matrices are well conditioned, so only rounding separates them.
    /// </summary>
    private const double Rounding = 1e-9;

    /// <summary>Sizes above eight need a second vector in each row of the filter's matrices.</summary>
    private static readonly Gen<Model> Models = Gen.Select(Gen.Int[1, 10], Gen.Int[1, 5], Gen.ULong, Model.Random);

    [Fact]
    public void The_likelihood_is_the_joint_normal_density_of_the_observations() =>
        Models.Holds(
            model => Close.Absolute(new JointNormal(model).LogDensity, model.Filter().LogLikelihood, Rounding),
            cases: 200
        );

    [Fact]
    public void Smoothed_states_are_the_joint_normal_given_the_observations()
    {
        Models.Holds(AgreesWithJointNormal, cases: 200);

        static void AgreesWithJointNormal(Model model)
        {
            var joint = new JointNormal(model);
            var smoothed = model.Filter().Smooth();
            var means = smoothed.SelectMany(state => state.Mean).ToArray();
            var variances = smoothed.SelectMany(state => state.Variance).ToArray();

            Assert.Equal(joint.SmoothedMean.Count, means.Length);
            for (var i = 0; i < means.Length; i++)
            {
                Close.Absolute(joint.SmoothedMean[i], means[i], Rounding, $"mean {i}");
                Close.Absolute(joint.SmoothedCovariance[i, i], variances[i], Rounding, $"variance {i}");
            }
        }
    }

    [Fact]
    public void Starting_again_forgets_the_earlier_run()
    {
        var model = Model.Random(size: 3, steps: 4, seed: 1);
        var reused = Model.Random(size: 3, steps: 5, seed: 2).Filter();

        model.RunThrough(reused);

        Close.Absolute(new JointNormal(model).LogDensity, reused.LogLikelihood, Rounding);
        Assert.Equal(4, reused.Smooth().Length);
    }

    // In the last two cases, the plain product of the innovation variances would overflow or underflow.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.05, 2)]
    [InlineData(3e12, 1e12)]
    [InlineData(1e-12, 4e-12)]
    public void A_random_walk_seen_with_noise_reaches_its_steady_state(double walkVariance, double noiseVariance)
    {
        const int Steps = 400;
        var stayPut = new SquareMatrix(1);
        stayPut[0, 0] = 1;
        var filter = new KalmanFilter(1, remembers: true);
        filter.Start([0]);
        var logLikelihoods = new double[Steps];
        for (var t = 0; t < Steps; t++)
        {
            filter.Predict(stayPut, before: [0], after: [walkVariance]);
            filter.Observe(state: 0, gain: 1, noiseVariance, value: 0);
            logLikelihoods[t] = filter.LogLikelihood;
        }

        // The predicted variance P solves P = P r / (P + r) + q, for a walk variance q and a noise variance r.
        var root = Math.Sqrt(walkVariance * walkVariance + 4 * walkVariance * noiseVariance);
        var predicted = (walkVariance + root) / 2;
        var innovationVariance = predicted + noiseVariance;
        var smoothed = filter.Smooth();

        Close.Relative(predicted * noiseVariance / innovationVariance, smoothed[^1].Variance[0], Rounding, "filtered");
        Close.Relative(walkVariance * noiseVariance / root, smoothed[Steps / 2].Variance[0], Rounding, "smoothed");
        Close.Relative(
            -0.5 * Math.Log(2 * Math.PI * innovationVariance),
            logLikelihoods[^1] - logLikelihoods[^2],
            Rounding,
            "last step's likelihood"
        );
    }

    private sealed record Step(Matrix<double> Transition, double[] Before, double[] After);

    private sealed record Observation(int Step, int Element, double Gain, double Noise, double Value);

    private sealed record Model(double[] Start, Step[] Steps, Observation[] Observations)
    {
        public int Size => Start.Length;

        /// <summary>
        /// Elements may be seen twice in a step or not at all, and some variances and gains are zero.
        /// </summary>
        public static Model Random(int size, int steps, ulong seed)
        {
            var random = new Seed(seed).Open();
            var observationCount = 1 + random.NextIndex(2 * size * steps);
            return new Model(
                Several(size, random.NextNormal),
                Several(steps, RandomStep),
                Several(observationCount, RandomObservation)
            );

            double OftenZero() => random.NextUniform() < 0.25 ? 0 : random.NextUniform();

            Step RandomStep()
            {
                var cells = Several(size * size, () => random.NextNormal() / Math.Sqrt(size));
                var transition = Matrix<double>.Build.Dense(size, size, cells);
                return new Step(transition, Several(size, OftenZero), Several(size, OftenZero));
            }

            Observation RandomObservation() =>
                new(
                    Step: random.NextIndex(steps),
                    Element: random.NextIndex(size),
                    Gain: 2 * OftenZero(),
                    Noise: 0.5 + random.NextUniform(),
                    Value: random.NextNormal()
                );
        }

        public KalmanFilter Filter()
        {
            var filter = new KalmanFilter(Size, remembers: true);
            RunThrough(filter);
            return filter;
        }

        public void RunThrough(KalmanFilter filter)
        {
            filter.Start(Start);
            foreach (var (t, step) in Steps.Index())
            {
                var transposed = new SquareMatrix(Size);
                foreach (var (row, column, value) in step.Transition.EnumerateIndexed())
                    transposed[column, row] = value;

                filter.Predict(transposed, step.Before, step.After);
                foreach (var seen in Observations.Where(seen => seen.Step == t))
                    filter.Observe(seen.Element, seen.Gain, seen.Noise, seen.Value);
            }
        }

        private static T[] Several<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
    }

    /// <summary>The distribution of the states of all the steps, stacked in one vector.</summary>
    private sealed class JointNormal
    {
        private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

        public JointNormal(Model model)
        {
            // The states satisfy x = shift x + inputs, so they are a linear map of inputs that are independent by step.
            var size = model.Size;
            var length = size * model.Steps.Length;
            var shift = Build.Dense(length, length);
            var inputMean = Vector<double>.Build.Dense(length);
            var inputCovariance = Build.Dense(length, length);
            inputMean.SetSubVector(0, size, model.Steps[0].Transition * Vector<double>.Build.Dense(model.Start));
            foreach (var (t, step) in model.Steps.Index())
            {
                var moved = step.Transition * Build.DenseOfDiagonalArray(step.Before) * step.Transition.Transpose();
                inputCovariance.SetSubMatrix(t * size, t * size, moved + Build.DenseOfDiagonalArray(step.After));
                if (t > 0)
                    shift.SetSubMatrix(t * size, (t - 1) * size, step.Transition);
            }

            var map = (Build.DenseIdentity(length) - shift).Inverse();
            var mean = map * inputMean;
            var covariance = map * inputCovariance * map.Transpose();

            var design = Build.Dense(model.Observations.Length, length);
            foreach (var (i, seen) in model.Observations.Index())
                design[i, seen.Step * size + seen.Element] = seen.Gain;
            var noise = Build.DenseOfDiagonalArray([.. model.Observations.Select(seen => seen.Noise)]);
            var values = Vector<double>.Build.DenseOfEnumerable(model.Observations.Select(seen => seen.Value));
            var errors = values - design * mean;
            var ofErrors = (design * covariance * design.Transpose() + noise).Cholesky();
            var withStates = design * covariance;

            var squaredDistance = errors * ofErrors.Solve(errors);
            LogDensity = -0.5 * (errors.Count * Math.Log(2 * Math.PI) + ofErrors.DeterminantLn + squaredDistance);
            SmoothedMean = mean + withStates.Transpose() * ofErrors.Solve(errors);
            SmoothedCovariance = covariance - withStates.Transpose() * ofErrors.Solve(withStates);
        }

        public double LogDensity { get; }

        public Vector<double> SmoothedMean { get; }

        public Matrix<double> SmoothedCovariance { get; }
    }
}
