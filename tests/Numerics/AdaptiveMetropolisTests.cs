using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Tests.Numerics;

/// <summary>
/// Chains on a normal target, whose moments are known. Each test runs independent chains, and takes its Monte Carlo
/// error from the spread between them, so that it relies on none of our own diagnostics.
/// </summary>
public class AdaptiveMetropolisTests
{
    private const int Chains = 40;

    /// <summary>Student's t with 39 degrees of freedom is beyond this with a probability of 6e-5.</summary>
    private const double MostStandardErrors = 4.5;

    /// <summary>A comparison with a larger standard error, on the standardised scale, would prove too little.</summary>
    private const double LargestStandardError = 0.02;

    private static readonly Target Correlated = new(
        Mean: [3, -200, 0.5],
        Sd: [1, 30, 0.05],
        Correlation: new[,]
        {
            { 1, 0.9, -0.5 },
            { 0.9, 1, -0.3 },
            { -0.5, -0.3, 1 },
        }
    );

    public enum FirstProposal
    {
        EqualSteps,
        RightApproximation,
        WrongApproximation,
    }

    [Theory]
    [InlineData(FirstProposal.EqualSteps)]
    [InlineData(FirstProposal.RightApproximation)]
    [InlineData(FirstProposal.WrongApproximation)]
    public void Draws_have_the_means_and_covariances_of_a_correlated_normal(FirstProposal first)
    {
        var draws = EachChain(random =>
        {
            var sampler = new NormalChain(Correlated, first).WarmedUp(sweeps: 4000, random);
            sampler.Extend(draws: 5000, thin: 1);
            return sampler.Draws;
        });

        AssertMoments(Correlated, draws, varianceFactor: 1);
    }

    [Fact]
    public void Warm_up_learns_the_mean_and_covariance_of_the_target()
    {
        var leaps = EachChain(random => ProposalsAfterWarmUp(Correlated, random).Leaps);

        // Leaps are Student's t with 6 degrees of freedom, whose covariance is 6 / 4 times the learnt one.
        AssertMoments(Correlated, leaps, varianceFactor: 6.0 / 4);
    }

    [Fact]
    public void Warm_up_tunes_a_walk_in_one_dimension_to_be_accepted_44_times_in_100()
    {
        var target = new Target(
            Mean: [10],
            Sd: [25],
            Correlation: new double[,]
            {
                { 1 },
            }
        );

        var rates = EachChain(random =>
        {
            // On a normal target, normal steps of s standard deviations are accepted at the rate (2 / pi) atan(2 / s).
            var steps = ProposalsAfterWarmUp(target, random).WalkSteps.Select(step => step[0]);
            return 2 / Math.PI * Math.Atan(2 * target.Sd[0] / steps.RootMeanSquare());
        });

        AssertMean(0.44, rates, "acceptance rate");
    }

    private static T[] EachChain<T>(Func<RandomStream, T> run) =>
        [.. Enumerable.Range(0, Chains).Select(chain => run(new Seed(1).For(chain).Open()))];

    /// <summary>
    /// Holds a warmed-up chain far from the target and collects what is proposed. Walks then land near the chain, and
    /// leaps near the target, so the two can be told apart.
    /// </summary>
    private static Proposals ProposalsAfterWarmUp(Target target, RandomStream random)
    {
        const double FarAway = 1e6;
        var chain = new NormalChain(target, FirstProposal.EqualSteps);
        var sampler = chain.WarmedUp(sweeps: 20_000, random);

        var proposed = chain.HoldAt(FarAway);
        sampler.Extend(draws: 10_000, thin: 1);

        var isWalk = proposed.ToLookup(point => point[0] > FarAway / 2);
        var walkSteps = isWalk[true].Select(point => Array.ConvertAll(point, x => x - FarAway));
        return new Proposals([.. walkSteps], [.. isWalk[false]]);
    }

    private static void AssertMoments(Target target, List<double[]>[] chains, double varianceFactor)
    {
        for (var i = 0; i < target.Size; i++)
        {
            AssertMean(0, ChainMeans(point => target.Standardised(point, i)), $"mean {i}");
            for (var j = 0; j <= i; j++)
            {
                var products = ChainMeans(point => target.Standardised(point, i) * target.Standardised(point, j));
                var covariances = Array.ConvertAll(products, product => product / varianceFactor);
                AssertMean(target.Correlation[i, j], covariances, $"covariance {i}, {j}");
            }
        }

        double[] ChainMeans(Func<double[], double> value) => Array.ConvertAll(chains, points => points.Average(value));
    }

    private static void AssertMean(double expected, double[] byChain, string what)
    {
        var standardError = byChain.StandardDeviation() / Math.Sqrt(byChain.Length);

        Assert.True(standardError < LargestStandardError, $"{what}: the standard error is {standardError}");
        Close.Absolute(expected, byChain.Mean(), MostStandardErrors * standardError, what);
    }

    private sealed record Proposals(List<double[]> WalkSteps, List<double[]> Leaps);

    private sealed record Target(double[] Mean, double[] Sd, double[,] Correlation)
    {
        private readonly double[,] precision = Matrix<double>.Build.DenseOfArray(Correlation).Inverse().ToArray();

        public int Size => Mean.Length;

        public Matrix<double> Covariance =>
            Matrix<double>.Build.Dense(Size, Size, (i, j) => Correlation[i, j] * Sd[i] * Sd[j]);

        public double Standardised(ReadOnlySpan<double> point, int i) => (point[i] - Mean[i]) / Sd[i];

        /// <summary>The log density, apart from a constant.</summary>
        public double LogDensity(ReadOnlySpan<double> point)
        {
            var squaredDistance = 0.0;
            for (var i = 0; i < Size; i++)
            {
                for (var j = 0; j < Size; j++)
                    squaredDistance += Standardised(point, i) * precision[i, j] * Standardised(point, j);
            }

            return -squaredDistance / 2;
        }
    }

    /// <summary>A chain with one block, which starts at zero, several standard deviations from the target.</summary>
    private sealed class NormalChain : IChain, IBlock
    {
        private readonly Target target;
        private double[] current;
        private double[] proposed;
        private List<double[]> refused;

        public NormalChain(Target target, FirstProposal first)
        {
            this.target = target;
            current = new double[target.Size];
            Updates = [FirstUpdate(first)];
        }

        public IReadOnlyList<Update> Updates { get; }

        public Sampler WarmedUp(int sweeps, RandomStream random)
        {
            var sampler = new Sampler(this, target.Size, random, swept: () => { });
            sampler.Warm(sweeps);
            return sampler;
        }

        /// <summary>Moves every coordinate to a value, and from then on refuses proposals and lists them.</summary>
        public List<double[]> HoldAt(double value)
        {
            Array.Fill(current, value);
            refused = [];
            return refused;
        }

        public void Record(Span<double> draw) => current.CopyTo(draw);

        public void Read(Span<double> position) => current.CopyTo(position);

        public double Propose(ReadOnlySpan<double> position)
        {
            proposed = [.. position];
            if (refused is null)
                return target.LogDensity(proposed) - target.LogDensity(current);

            refused.Add(proposed);
            return double.NegativeInfinity;
        }

        public void Accept() => current = proposed;

        private Update FirstUpdate(FirstProposal first)
        {
            if (first == FirstProposal.EqualSteps)
                return Update.Metropolis("x", this, [.. Enumerable.Repeat(1.0, target.Size)]);
            if (first == FirstProposal.RightApproximation)
                return Update.Metropolis("x", this, target.Mean, target.Covariance.ToArray());

            // This approximation is off centre and too wide, and has no correlations.
            double[] offCentre = [.. target.Mean.Zip(target.Sd, (mean, sd) => mean + 2 * sd)];
            var uncorrelated = Matrix<double>.Build.DenseOfDiagonalVector(4 * target.Covariance.Diagonal());
            return Update.Metropolis("x", this, offCentre, uncorrelated.ToArray());
        }
    }
}
