using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.FixturePlugin;

internal sealed record MeansSettings
{
    public required Hyperdistribution Theta { get; init; }

    /// <summary>Stands for a model's default, over which the user's <see cref="Theta"/> is laid.</summary>
    public Hyperdistribution Usual { get; init; } = new();

    /// <summary>The known error of each group's one observation.</summary>
    public double Se { get; init; } = 1;
}

/// <summary>One normal observation of each group's mean.</summary>
internal sealed class MeansStage()
    : ModelStage<MeansSettings, MeansStage.Means>("test.means", "Means.", [Port.Table<PointRow>("points", "Points.")])
{
    protected override Means Build(MeansSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var points = inputs.Rows<PointRow>("points");
        return new Means(
            [.. points.Select(point => new Mean(point.Group, point.Y, settings.Se))],
            [settings.Theta.OverProvisional(settings.Usual)],
            label => new Dictionary<string, double> { ["x"] = points.Single(point => point.Group == label).X }
        );
    }

    /// <summary>Its own class shows the planner that it has no pointwise likelihoods.</summary>
    internal sealed class Means(
        IReadOnlyList<ILikelihoodGroup> groups,
        IReadOnlyList<Hyperdistribution> distributions,
        Func<string, IReadOnlyDictionary<string, double>> covariatesOf
    ) : HierarchicalModel("site", groups, distributions, covariatesOf);

    private sealed record Mean(string Label, double Y, double Se) : ISimulatingGroup
    {
        public IReadOnlyList<FreeParameter> Parameters => [new(new("theta"), -1000, 1000, Y)];

        public int ObservationCount => 1;

        public Func<double[], double> CreateLogLikelihood() => values => -0.5 * Math.Pow((values[0] - Y) / Se, 2);

        public ILikelihoodGroup Simulate(double[] values, Seed seed) =>
            this with
            {
                Y = values[0] + Se * seed.Open().NextNormal(),
            };
    }
}

internal sealed record PairsSettings
{
    public required Hyperdistribution X { get; init; }

    public required Hyperdistribution Y { get; init; }
}

/// <summary>Two parameters in each group, which are observed almost exactly.</summary>
internal sealed class PairsStage()
    : ModelStage<PairsSettings, HierarchicalModel>("test.pairs", "Pairs.", [Port.Table<PointRow>("points", "Points.")])
{
    protected override HierarchicalModel Build(PairsSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var pairs = inputs.Rows<PointRow>("points").Select(point => new Pair(point.Group, point.X, point.Y));
        return new HierarchicalModel("site", [.. pairs], [settings.X, settings.Y]);
    }

    private sealed record Pair(string Label, double X, double Y) : ILikelihoodGroup
    {
        private const double Se = 0.001;

        public IReadOnlyList<FreeParameter> Parameters =>
            [new(new("x"), -1000, 1000, X), new(new("y"), -1000, 1000, Y)];

        public int ObservationCount => 2;

        public Func<double[], double> CreateLogLikelihood() =>
            values => -0.5 * (Math.Pow((values[0] - X) / Se, 2) + Math.Pow((values[1] - Y) / Se, 2));
    }
}

/// <summary>Two plans whose gain is mu, plus 0 or 1, plus a standard normal.</summary>
internal sealed class BetsStage() : ModelStage<NoSettings, BetsStage.Bets>("test.bets", "Bets.", [])
{
    protected override Bets Build(NoSettings settings, IStageInputs inputs, Action<Finding> report) => new();

    internal sealed class Bets : IPlanModel
    {
        public IReadOnlyList<string> Plans => ["low", "high"];

        public IReadOnlyList<string> Inputs => ["mu"];

        public IReadOnlyList<Quantity> Outcomes => [new("gain")];

        public double[] Simulate(int plan, double[] inputs, Seed seed) => [inputs[0] + plan + seed.Open().NextNormal()];
    }
}
