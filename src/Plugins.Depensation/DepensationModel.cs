using Pipeline.Plugins.Depensation.Curves;
using Pipeline.Plugins.Depensation.Stocks;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Depensation;

/// <summary>Every usable stock, under one family of curves.</summary>
internal sealed class DepensationModel(DepensationSettings settings, StockInput input) : IGroupedModel
{
    public DepensationSettings Settings => settings;

    public Curve Curve { get; } = Curve.Of(settings);

    public IReadOnlyList<Stock> Stocks => input.Stocks;

    public IReadOnlyList<LeftOut> LeftOut => input.LeftOut;

    public DepensationModel With(CurveForm curve) => new(settings with { Curve = curve }, input);

    public string GroupName => "stock";

    public IReadOnlyList<IGroup> Groups => field ??= [.. Stocks.Select(stock => StockFit.Of(stock, Curve, settings))];
}

internal sealed class DepensationModelStage()
    : ModelStage<DepensationSettings, DepensationModel>(
        "depensation.model",
        "Spawner-recruit curves that allow for depensation, for many stocks (Liermann and Hilborn 1997).",
        [Port.Table<PairRow>(StockInput.Port, "A row for each stock and year, with the column that 'group_by' names.")]
    )
{
    protected override DepensationModel Build(
        DepensationSettings settings,
        IStageInputs inputs,
        Action<Finding> report
    ) => new(settings, new StockInput(settings, inputs, report));
}
