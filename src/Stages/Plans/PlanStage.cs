using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Plans;

internal sealed class PlanStage : Stage<PlanSettings>
{
    public override StageInfo Info { get; } =
        new("plan", "Simulates a model's plans on common random numbers, and weighs their risks.")
        {
            Inputs =
            [
                Port.Model<IPlanModel>("model", "The plans."),
                Port.Table<EstimateRow>("estimates", "Fitted values to simulate from, taken as known.") with
                {
                    IsOptional = true,
                },
                Port.Table("draws", "Draws of them instead, which carry their uncertainty.") with
                {
                    IsOptional = true,
                },
            ],
            Outputs =
            [
                new("estimates", "Each plan's risk, its chance of missing each target, and its outcomes."),
                new("outcomes", "The mean and quantiles of each outcome under each plan."),
                .. RiskTables.Outputs,
                new("simulations", "Each plan's outcomes and total loss in each future, with 'keep_simulations'."),
            ],
            IsRandom = true,
        };

    protected override void Check(PlanSettings settings, IStageInputs inputs)
    {
        var model = inputs.Model<IPlanModel>("model");
        var names = model.Outcomes.Select(outcome => outcome.Name).ToList();
        InputException.ThrowIfAny(
            settings
                .Losses.Where(pair => !names.Contains(pair.Value.Outcome))
                .Select(pair => new InputProblem(
                    Place.InSetting($"losses.{pair.Key}.outcome"),
                    $"the model has no outcome {Words.Quote(pair.Value.Outcome)}. {Words.Suggest(pair.Value.Outcome, names)}"
                ))
        );
        if (inputs.Has("draws") ? inputs.Has("estimates") : !inputs.Has("estimates") && model.Inputs.Count > 0)
            throw new InputException(
                null,
                $"the plans need {Words.List(model.Inputs)}. Connect one of the ports 'estimates' and 'draws'."
            );
        MemoryBudget.Check(
            settings.Simulations,
            MemoryBudget.Available / (6L * sizeof(double) * model.Plans.Count * (names.Count + 4)),
            "simulations"
        );
    }

    protected override void Run(PlanSettings settings, IStageContext context)
    {
        var model = context.Model<IPlanModel>("model");
        var futures = new Futures(model, settings.Simulations, context);
        var risks = settings.Losses.Count > 0 ? new RiskTables(model, settings, futures) : null;
        var outcomes = context.Workers.Map(model.Outcomes.Count * model.Plans.Count, cell =>
            Outcome(model, futures, cell % model.Plans.Count, cell / model.Plans.Count)
        );
        List<Estimate> estimates = [.. risks?.Estimates ?? [], .. outcomes.Select(outcome => outcome.Estimate)];
        var byName = estimates.ToDictionary(estimate => estimate.Parameter);

        context.Write("estimates", Table.From(estimates));
        context.Write("outcomes", Table.From(outcomes.Select(outcome => outcome.Row)));
        risks?.Write(context);
        context.Draw(PlanFigures.Outcomes(model, futures, risks));
        context.Draw(PlanFigures.Distributions(model, futures, settings));
        if (settings.KeepSimulations)
            context.Write(
                "simulations",
                Table.Stack(
                    "plan",
                    model.Plans.Select(
                        (name, plan) => KeyValuePair.Create(name, Simulations(model, futures, plan, risks))
                    )
                )
            );

        context.Conclude(
            [.. risks?.Ranking() ?? [], .. model.Conclude(byName)],
            [
                .. risks?.Estimates ?? [],
                .. outcomes.Where(outcome => outcome.IsMain).Select(outcome => outcome.Estimate),
            ]
        );
        foreach (var finding in model.Review(byName))
            context.Report(finding);
    }

    private static Table Simulations(IPlanModel model, Futures futures, int plan, RiskTables? risks) =>
        new([
            Column.OfIntegers("simulation", futures.Values(plan, 0).Select((_, i) => (long?)i + 1)),
            .. model.Outcomes.Select((outcome, i) => Column.OfNumbers(outcome.Name, futures.Values(plan, i))),
            .. risks is null ? [] : new[] { Column.OfNumbers("loss", risks.Total(plan)) },
        ]);

    private static Summarised Outcome(IPlanModel model, Futures futures, int plan, int index)
    {
        var quantity = model.Outcomes[index];
        var values = futures.Values(plan, index);
        var estimate = Estimate.Of(quantity.In(model.Plans[plan]), futures.Summarise(values));
        var sorted = Sample.Sorted(values);
        return new Summarised(
            estimate,
            new OutcomeRow(
                model.Plans[plan],
                quantity.Name,
                quantity.Unit,
                estimate.Mean,
                estimate.Mcse,
                estimate.Sd,
                estimate.Lower,
                At(0.25),
                At(0.5),
                At(0.75),
                estimate.Upper
            ),
            quantity.IsMain
        );

        double? At(double p) => quantity.IsProbability ? null : Sample.Quantile(sorted, p);
    }

    private sealed record Summarised(Estimate Estimate, OutcomeRow Row, bool IsMain);

    private sealed record OutcomeRow(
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
}
