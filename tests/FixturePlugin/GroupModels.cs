using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.FixturePlugin;

internal sealed record PointRow
{
    public required string Group { get; init; }

    public double X { get; init; }

    public required double Y { get; init; }
}

internal sealed record Grouped(IReadOnlyList<IGroup> Groups) : IGroupedModel
{
    public string GroupName => "site";

    public static Grouped Of(ITableSource tables, Func<string, PointRow[], IGroup> make) =>
        new([
            .. tables.Rows<PointRow>("points").GroupBy(row => row.Group).Select(group => make(group.Key, [.. group])),
        ]);
}

/// <summary>A straight line in each group, by least squares.</summary>
internal sealed class LinesStage()
    : ModelStage<NoSettings, Grouped>("test.lines", "Lines.", [Port.Table<PointRow>("points", "Points.")])
{
    protected override Grouped Build(NoSettings settings, IStageInputs inputs, Action<Finding> report) =>
        Grouped.Of(inputs, (label, points) => new Line(label, points));

    private sealed record Line(string Label, PointRow[] Points) : ILeastSquaresGroup
    {
        public IReadOnlyList<FreeParameter> Parameters => [new(new("a"), -1000, 1000, 0), new(new("b"), -10, 10, 0)];

        public int ObservationCount => Points.Length;

        public IReadOnlyList<Hypothesis> Hypotheses => [new("level", 1, 0)];

        public IReadOnlyList<double> Responses => [.. Points.Select(point => point.Y)];

        public Predictor CreatePredictor() =>
            (values, expected) =>
            {
                for (var i = 0; i < Points.Length; i++)
                    expected[i] =
                        Label == "broken"
                            ? throw new ArithmeticException("No line here.")
                            : values[0] + values[1] * Points[i].X;
            };
    }
}

/// <summary>A Poisson rate in each group, beside a parameter that the likelihood ignores.</summary>
internal sealed class RatesStage()
    : ModelStage<NoSettings, Grouped>("test.rates", "Rates.", [Port.Table<PointRow>("points", "Counts.")])
{
    protected override Grouped Build(NoSettings settings, IStageInputs inputs, Action<Finding> report) =>
        Grouped.Of(inputs, (label, points) => new Rate(label, points));

    private sealed record Rate(string Label, PointRow[] Points) : ILikelihoodGroup
    {
        public IReadOnlyList<FreeParameter> Parameters =>
            [
                new(new("rate"), 1e-3, 1e3, 100) { IsLog = true },
                .. Label == "idle" ? [new FreeParameter(new("idle"), -5, 5, 0)] : Array.Empty<FreeParameter>(),
            ];

        public int ObservationCount => Points.Length;

        public Func<double[], double> CreateLogLikelihood() =>
            values => Points.Sum(point => point.Y * Math.Log(values[0]) - values[0]);
    }
}
