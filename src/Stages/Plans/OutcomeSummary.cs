using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Plans;

/// <summary>A row of the table <c>outcomes</c>.</summary>
internal sealed record OutcomeRow(
    string Plan,
    string Outcome,
    string? Unit,
    double? Mean,
    double? Mcse,
    double? Sd,
    [property: Named("q2.5")] double? Lower,
    double? Q25,
    double? Median,
    double? Q75,
    [property: Named("q97.5")] double? Upper
);

/// <summary>One outcome of one plan over all futures, as rows of <c>estimates</c> and of <c>outcomes</c>.</summary>
internal sealed record OutcomeSummary(Estimate Estimate, OutcomeRow Row, bool IsMain)
{
    /// <summary>The first outcome under each plan, then the second, and so on.</summary>
    public static OutcomeSummary[] AllOf(IPlanModel model, Futures futures, Workers workers)
    {
        var plans = model.Plans.Count;
        return workers.Map(model.Outcomes.Count * plans, i => Of(model, futures, plan: i % plans, outcome: i / plans));
    }

    private static OutcomeSummary Of(IPlanModel model, Futures futures, int plan, int outcome)
    {
        var quantity = model.Outcomes[outcome];
        var values = futures.Values(plan, outcome);
        var estimate = Estimate.Of(quantity.In(model.Plans[plan]), futures.Summarise(values));
        var sorted = Sample.Sorted(values);
        var row = new OutcomeRow(
            Plan: model.Plans[plan],
            Outcome: quantity.Name,
            Unit: quantity.Unit,
            Mean: estimate.Mean,
            Mcse: estimate.Mcse,
            Sd: estimate.Sd,
            Lower: estimate.Lower,
            Q25: Quantile(0.25),
            Median: Quantile(0.5),
            Q75: Quantile(0.75),
            Upper: estimate.Upper
        );
        return new OutcomeSummary(estimate, row, quantity.IsMain);

        // A probability's values are all 0 or 1, so their quantiles would say nothing.
        double? Quantile(double p) => quantity.IsProbability ? null : Sample.Quantile(sorted, p);
    }
}
