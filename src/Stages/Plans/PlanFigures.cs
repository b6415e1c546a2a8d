using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Plans;

internal static class PlanFigures
{
    public static Figure Outcomes(IPlanModel model, Futures futures, RiskTables? risks)
    {
        var main = model
            .Outcomes.Index()
            .Where(outcome => outcome.Item is { IsMain: true, IsProbability: false })
            .Take(EstimateFigures.MostPanels);
        return new Figure(
            "outcomes",
            "Each plan's median outcome, with the range that holds 95% of its futures.",
            [
                .. main.Select(outcome => ByPlan(model, outcome.Item, plan => futures.Values(plan, outcome.Index))),
                .. risks is null ? [] : new[] { ByPlan(model, new Quantity("loss"), risks.Total) },
            ]
        );
    }

    public static Figure Distributions(IPlanModel model, Futures futures, PlanSettings settings) =>
        new(
            "distributions",
            "The outcomes that losses weigh, under each plan.",
            [
                .. model
                    .Outcomes.Index()
                    .Where(outcome => settings.Losses.Values.Any(loss => loss.Outcome == outcome.Item.Name))
                    .Select(outcome => new Panel(
                        new Axis(outcome.Item.Name, outcome.Item.Unit),
                        new Axis("Density") { Min = 0 },
                        [
                            .. model.Plans.Select(
                                (name, plan) =>
                                    new Line(Bars.Histogram(futures.Values(plan, outcome.Index), 20).Points)
                                    {
                                        Label = name,
                                    }
                            ),
                            .. settings
                                .Losses.Values.Where(loss => loss.Outcome == outcome.Item.Name)
                                .Select(loss => new Rule(X: loss.Target) { Label = "Target" }),
                        ]
                    )),
            ]
        );

    private static Panel ByPlan(IPlanModel model, Quantity quantity, Func<int, double[]> values) =>
        new(
            new Axis(quantity.Name, quantity.Unit),
            new Axis("Plan") { Categories = model.Plans },
            [
                new Dots([
                    .. model
                        .Plans.Select((_, plan) => Band.Of(values(plan)))
                        .Select((band, plan) => new Point(band.Median, plan, band.Lower, band.Upper)),
                ]),
            ]
        );
}
