using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;

namespace Pipeline.Tests.Numerics;

/// <summary>A random walk with drift, seen with noise: the Kalman filter gives its exact answers.</summary>
public class ParticleTests
{
    private static readonly double[] Seen = [0.3, 1.9, 2.2, 4.6, 4.1, 6.3, 5.8, 8.4];

    [Theory]
    [InlineData(Resampling.Systematic, 20)]
    [InlineData(Resampling.Systematic, 400)]
    [InlineData(Resampling.Multinomial, 200)]
    internal void The_likelihood_is_unbiased(Resampling scheme, int particles)
    {
        var filter = new ParticleFilter(new Walk(), particles, scheme);
        var ratios = Enumerable
            .Range(0, 3000)
            .Select(i =>
                Math.Exp(filter.RunAt([1], new Seed(1).For(i), Workers.Serial).LogLikelihood - Kalman(1).LogLikelihood)
            )
            .ToArray();

        Close.Absolute(1, ratios.Mean(), 4 * ratios.StandardDeviation() / Math.Sqrt(ratios.Length));
    }

    [Fact]
    public void Impossible_particles_count_for_nothing_and_are_never_stepped_again()
    {
        // A symmetric walk stays above its start for n steps with probability C(2n, n) / 4^n (Sparre Andersen).
        var run = new ParticleFilter(new Walk(MustStayPositive: true), 200_001).Run(
            (_, drift) => drift[0] = 0,
            new Seed(1),
            Workers.Serial
        );

        Close.Relative(3432 / Math.Pow(4, 7), Math.Exp(run.LogLikelihood), 0.02);
        Assert.Equal(200_001, run.Steps[0].Survivors);
        Close.Relative(100_000, run.Steps[1].Survivors, 0.01);
    }

    [Fact]
    public void A_filter_that_dies_out_says_when()
    {
        var run = new ParticleFilter(new Walk(MustStayPositive: true), 500).RunAt([-50], new Seed(1), Workers.Serial);

        Assert.True(run.DiedOut);
        Assert.Empty(run.Steps);
    }

    [Fact]
    public void Replayed_paths_end_in_the_filtered_distribution_and_agree_with_their_founders()
    {
        using var spare = new SemaphoreSlim(1);
        var workers = new Workers(spare, CancellationToken.None);
        var filter = new ParticleFilter(new Walk(), 30_000);
        var run = filter.Run((_, drift) => drift[0] = 1, new Seed(1), workers);
        var paths = filter.Paths(30_000);
        var ends = PathReplay
            .Record(new Walk(), paths, workers)
            .Select(replay => replay.History[0, Seen.Length - 1])
            .ToArray();
        var summary = new WeightedSample(
            [.. ends.Select(_ => 1.0 / ends.Length)],
            [.. paths.Select(path => path.Founder)]
        ).Summarise(ends);

        Close.Absolute(Kalman(1).Mean, summary.Mean, 4 * summary.Mcse);
        Close.Relative(Math.Sqrt(Kalman(1).Variance), summary.Sd, 0.03);
        Assert.Equal(paths.DistinctBy(path => path.Founder).Count(), run.Steps[^1].Survivors);
    }

    [Fact]
    public void Importance_sampling_is_exact_with_few_particles_and_its_errors_are_honest()
    {
        var grid = Enumerable.Range(0, 4000).Select(i => -5 + 6.2 * (i + 0.5) / 4000).ToArray();
        var exact =
            grid.Sum(drift => drift * Math.Exp(Kalman(drift).LogLikelihood))
            / grid.Sum(drift => Math.Exp(Kalman(drift).LogLikelihood));

        var scores = Enumerable
            .Range(0, 60)
            .Select(i =>
            {
                var sampler = new ParticleImportanceSampler(
                    new Walk(),
                    8,
                    1,
                    u => [-5 + 6.2 * u[0]],
                    new Seed(1).For(i),
                    Workers.Serial
                );
                Assert.True(sampler.Adapt());
                var draws = sampler.Draw(1000);
                var summary = new WeightedSample(
                    Weights.Normalise([.. draws.Select(draw => draw.LogWeight)])
                ).Summarise([.. draws.Select(draw => draw.Path.Parameters[0])]);
                return (summary.Mean - exact) / summary.Mcse;
            })
            .ToArray();

        Close.Absolute(0, scores.Mean(), 4 / Math.Sqrt(60));
        Close.Absolute(1, scores.StandardDeviation(), 4 / Math.Sqrt(120));
    }

    private static (double LogLikelihood, double Mean, double Variance) Kalman(double drift)
    {
        var (logLikelihood, mean, variance) = (0.0, 0.0, 0.0);
        foreach (var (step, y) in Seen.Index())
        {
            mean += drift;
            variance += step == 0 ? 0 : 1;
            logLikelihood += Normal.PDFLn(mean, Math.Sqrt(variance + 1), y);
            mean += variance / (variance + 1) * (y - mean);
            variance /= variance + 1;
        }

        return (logLikelihood, mean, variance);
    }

    /// <summary>Its first step has no noise.</summary>
    private sealed record Walk(bool MustStayPositive = false) : IParticleSystem
    {
        public int ParameterCount => 1;

        public int StateSize => 1;

        public int SeriesCount => 1;

        public int StepCount => Seen.Length;

        public int NoiseSize(int step) => Math.Min(step, 1);

        public void Start(ParticleBlock block) => block.State(0).Clear();

        public void Advance(int step, ParticleBlock block)
        {
            var x = block.State(0);
            for (var v = 0; v < x.Length; v++)
            {
                Assert.False(MustStayPositive && Vector.LessThanAny(x[v], Vector<double>.Zero));
                x[v] += block.Parameter(0)[v] + (step == 0 ? Vector<double>.Zero : block.Noise(0)[v]);
                var error = x[v] - Vector.Create(Seen[step]);
                block.LogWeight[v] = MustStayPositive
                    ? Vector.ConditionalSelect(
                        Vector.LessThan(x[v], Vector<double>.Zero),
                        Vector.Create(double.NegativeInfinity),
                        Vector<double>.Zero
                    )
                    : Vector.Create(Normal.PDFLn(0, 1, 0)) - error * error / 2;
            }

            if (block.IsRecording)
                x.CopyTo(block.Series(0));
        }
    }
}
