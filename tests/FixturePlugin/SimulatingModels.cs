using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.FixturePlugin;

/// <summary>How the sampler of <c>test.flawed</c> is wrong. With the defaults it is exact.</summary>
internal sealed record FlawSettings
{
    /// <summary>What the sampler multiplies the posterior's sd by.</summary>
    public double Spread { get; init; } = 1;

    /// <summary>What it adds to the posterior's mean, in sds.</summary>
    public double Shift { get; init; }
}

/// <summary>
/// A model for <c>calibrate</c> whose true coverage is known. A mean with a standard normal prior is observed once,
/// as y, with a standard normal error. Its posterior is then normal, with mean y / 2 and variance 1 / 2.
/// </summary>
internal sealed class FlawedStage()
    : ModelStage<FlawSettings, FlawedStage.Simulator>("test.flawed", "A sampler that may be wrong.", [])
{
    protected override Simulator Build(FlawSettings settings, IStageInputs inputs, Action<Finding> report) =>
        new(settings);

    /// <summary>Draws the mean from its prior, and then the observation.</summary>
    internal sealed class Simulator(FlawSettings flaw) : ISimulatingModel
    {
        public Replicate Simulate(Seed seed)
        {
            var random = seed.Open();
            var mean = random.NextNormal();
            var y = mean + random.NextNormal();
            var truth = new Dictionary<string, double> { ["mean"] = mean };
            return new Replicate(new Posterior(y, flaw), truth);
        }
    }

    /// <summary>The model bound to one observation.</summary>
    private sealed class Posterior(double y, FlawSettings flaw) : IBayesianModel
    {
        public IReadOnlyList<Quantity> Quantities => [new("mean")];

        public IChain StartChain(RandomStream random) => new Chain(y, flaw);
    }

    /// <summary>Independent draws from the posterior, as the flaw distorts it.</summary>
    private sealed class Chain(double y, FlawSettings flaw) : IChain
    {
        private static readonly double PosteriorSd = Math.Sqrt(0.5);

        private double mean;

        public IReadOnlyList<Update> Updates => field ??= [Update.Gibbs("mean", DrawMean)];

        public void Record(Span<double> draw) => draw[0] = mean;

        private void DrawMean(RandomStream random)
        {
            var deviation = flaw.Shift + flaw.Spread * random.NextNormal();
            mean = y / 2 + PosteriorSd * deviation;
        }
    }
}
