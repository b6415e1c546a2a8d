using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.FixturePlugin;

internal sealed record LevelSettings
{
    public required Prior Mean { get; init; }
}

/// <summary>The mean of some values with standard normal errors.</summary>
internal sealed class LevelStage()
    : ModelStage<LevelSettings, LevelStage.Level>("test.level", "A mean.", [Port.Table<ValueRow>("values", "Values.")])
{
    protected override Level Build(LevelSettings settings, IStageInputs inputs, Action<Finding> report) =>
        new(settings.Mean, inputs.Rows<ValueRow>("values"));

    internal sealed class Level(Prior prior, IReadOnlyList<ValueRow> rows) : LikelihoodModel
    {
        public override IReadOnlyList<Parameter> Parameters { get; } =
        [new(new("sd"), new Prior { Fixed = 1 }, null), new(new("mean"), prior, "mean")];

        public override IReadOnlyList<Quantity> Derived { get; } = [new("twice")];

        public override IReadOnlyList<DataPoint> Points { get; } =
        [.. rows.Select((row, i) => new DataPoint($"y[{i}]", row.Value, row.Value))];

        public override PointFit[] Fit(double[] draw) =>
            [.. Points.Select(point => new PointFit(draw[1], 1, Normal.LogDensity(point.Value, draw[1], draw[0])))];

        public override double[] Derive(double[] parameters) => [2 * parameters[1]];

        public override IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates) =>
            [$"The level is {estimates["mean"].Value:0}."];
    }
}
