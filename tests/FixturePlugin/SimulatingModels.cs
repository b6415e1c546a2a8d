using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.FixturePlugin;

internal sealed record FlawSettings
{
    /// <summary>What the sampler multiplies the posterior's sd by.</summary>
    public double Spread { get; init; } = 1;

    /// <summary>What it adds to the posterior's mean, in sds.</summary>
    public double Shift { get; init; }
}

/// <summary>A standard normal mean, seen once with a standard normal error, so that its posterior is N(y / 2, 1 / 2).</summary>
internal sealed class FlawedStage()
    : ModelStage<FlawSettings, FlawedStage.Simulator>("test.flawed", "A sampler that may be wrong.", [])
{
    protected override Simulator Build(FlawSettings settings, IStageInputs inputs, Action<Finding> report) =>
        new(settings);

    internal sealed class Simulator(FlawSettings flaw) : ISimulatingModel
    {
        public Replicate Simulate(Seed seed)
        {
            var random = seed.Open();
            var mean = random.NextNormal();
            return new Replicate(
                new Posterior(mean + random.NextNormal(), flaw),
                new Dictionary<string, double> { ["mean"] = mean }
            );
        }
    }

    private sealed class Posterior(double y, FlawSettings flaw) : IBayesianModel
    {
        public IReadOnlyList<Quantity> Quantities => [new("mean")];

        public IChain StartChain(RandomStream random) =>
            new Chain(own => y / 2 + Math.Sqrt(0.5) * (flaw.Shift + flaw.Spread * own.NextNormal()));
    }

    private sealed class Chain(Func<RandomStream, double> next) : IChain
    {
        private double mean;

        public IReadOnlyList<Update> Updates => field ??= [Update.Gibbs("mean", random => mean = next(random))];

        public void Record(Span<double> draw) => draw[0] = mean;
    }
}
