using Pipeline.Numerics.Diagnostics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;
using Pipeline.Stages.Diagnostics;

namespace Pipeline.Stages.Mcmc;

internal sealed class McmcStage : Stage<McmcSettings>
{
    public override StageInfo Info { get; } =
        new("mcmc", "Samples a posterior by adaptive Metropolis within Gibbs, with the model's own updates.")
        {
            Inputs =
            [
                Port.Model<IBayesianModel>("model", "The model to fit."),
                Port.Table<EstimateRow>(
                    "hyper",
                    "Estimates from 'hyper-mle'. The hyperparameters are then held at them, for empirical Bayes."
                ) with
                {
                    IsOptional = true,
                },
            ],
            Outputs =
            [
                StandardTables.Estimates,
                StandardTables.Draws,
                new("acceptance", "Each update's acceptance rate in each chain, after warm-up."),
                .. PointwiseTables.Outputs,
            ],
            IsRandom = true,
        };

    public static Estimate Summarise(Quantity quantity, Mixing mixing, int draws)
    {
        // A fixed value, or an event that no draw shows, has no autocorrelation to measure.
        var posterior = mixing.Posterior.Sd == 0 ? mixing.Posterior with { Mcse = 0, Ess = draws } : mixing.Posterior;
        return Estimate.Of(quantity, posterior) with
        {
            Ess = double.IsNaN(mixing.EssBulk) ? null : mixing.EssBulk,
            Rhat = double.IsFinite(mixing.Rhat) ? mixing.Rhat : null,
        };
    }

    protected override void Check(McmcSettings settings, IStageInputs inputs)
    {
        // A draw is held once as sampled, twice over as nullable cells, and again as it is encoded.
        var bytes =
            5L * sizeof(double) * settings.Chains * (inputs.Model<IBayesianModel>("model").Quantities.Count + 2);
        MemoryBudget.Check(
            settings.MostDraws,
            MemoryBudget.Available / bytes,
            settings.MostDraws == settings.Draws ? "draws" : "max_draws"
        );
    }

    protected override void Run(McmcSettings settings, IStageContext context)
    {
        var model = Conditioned(context);
        var chains = new ChainSet(model, settings, context.Seed, context.Workers, context.Progress);
        List<double[]> all = [.. chains.Draws.SelectMany(draws => draws)];
        var withheld = model.Withheld(all).ToHashSet();

        List<Estimate> estimates =
        [
            .. model.Quantities.Zip(chains.Mixing, (quantity, mixing) =>
                withheld.Contains(quantity.Name) ? Blank(quantity) : Summarise(quantity, mixing, all.Count)
            ),
            .. model.Unestimated.Select(Blank),
        ];
        StandardTables.Publish(context, model, [.. model.Quantities, .. model.Unestimated], estimates);
        context.Write(
            "draws",
            StandardTables.DrawsTable(model.Quantities.Select(quantity => quantity.Name), chains.Draws)
        );
        context.Write(
            "acceptance",
            Table.From(
                chains.Samplers.SelectMany(
                    (sampler, chain) =>
                        sampler.Updates.Select(update => new AcceptanceRow(
                            update.Name,
                            update.Kind,
                            chain + 1,
                            update.AcceptanceRate
                        ))
                )
            )
        );
        if (model is IPointwiseModel pointwise)
            PointwiseTables.Write(context, pointwise, chains.Draws);

        foreach (var finding in Doubts(model, chains, settings).Concat(model.Review(all)))
            context.Report(finding);

        StandardTables.DrawModel(context, model);
        var shown = model
            .Quantities.Index()
            .Where(pair => !pair.Item.IsProbability && estimates[pair.Index].Sd > 0)
            .ToList();
        var group = (context.Model<IBayesianModel>("model") as IGroupedModel)?.GroupName ?? "group";
        context.Draw(
            EstimateFigures.ByGroup(
                shown.Select(pair => estimates[pair.Index]),
                group,
                $"Posterior medians with 95% intervals, by {group}."
            )
        );
        var single = shown
            .Where(pair => shown.Count(other => other.Item.Name.Split('[')[0] == pair.Item.Name.Split('[')[0]) == 1)
            .Take(EstimateFigures.MostPanels);
        context.Draw(
            new Figure(
                "posteriors",
                "Posterior distributions.",
                [.. single.Select(pair => EstimateFigures.Posterior(pair.Item, all.Select(draw => draw[pair.Index])))]
            )
        );
    }

    private static Estimate Blank(Quantity quantity) => new() { Parameter = quantity.Name, Unit = quantity.Unit };

    private static IBayesianModel Conditioned(IStageContext context)
    {
        var model = context.Model<IBayesianModel>("model");
        if (!context.Has("hyper"))
            return model;
        if (model is not IHierarchicalModel hierarchy)
            throw new InputException(
                Place.InTable("hyper"),
                "this model has no hyperparameters to hold. Remove the port 'hyper'."
            );

        context.Report(
            Finding.Note(
                "empirical-bayes",
                "the hyperparameters are taken as known, so intervals are too narrow for groups with little data of their own."
            )
        );
        return hierarchy.Given(
            EstimateRow.Values(context, "hyper", hierarchy.Hyperparameters.Select(parameter => parameter.Quantity.Name))
        );
    }

    /// <summary>A pipeline need not have a diagnostics stage, so the sampler speaks for itself.</summary>
    private static IEnumerable<Finding> Doubts(IBayesianModel model, ChainSet chains, McmcSettings settings)
    {
        var ess = Math.Max(settings.TargetEss ?? 0, DiagnosticsSettings.UsualEss);
        var rhat = Math.Min(settings.TargetRhat ?? double.MaxValue, DiagnosticsSettings.UsualRhat);
        var slow = model
            .Quantities.Zip(chains.Mixing)
            .Where(pair => pair.Second.LeastEss < ess || pair.Second.Rhat > rhat)
            .OrderBy(pair => pair.Second.LeastEss)
            .ToList();
        if (slow.Count > 0)
        {
            yield return Finding.Warning(
                "not-converged",
                $"after {Words.Count(chains.Draws[0].Count, "draw")} a chain, an ESS of {Words.Number(ess, 6)} with an R-hat under {rhat} is not reached for "
                    + $"{Words.List(slow.Select(pair => pair.First.Name))}. Raise 'thin' or {(settings.HasTargets ? "'max_draws'" : "'draws'")}, or simplify the model."
            );
        }

        var stuck = chains
            .Samplers.SelectMany(sampler => sampler.Updates)
            .Where(update => update.Kind == "metropolis" && update.AcceptanceRate == 0)
            .ToList();
        if (stuck.Count > 0)
            yield return Finding.Warning(
                "stuck-update",
                $"in some chain, no move of {Words.List(stuck.Select(update => update.Name).Distinct())} was accepted. Raise 'warmup'."
            );
    }

    private sealed record AcceptanceRow(string Update, string Kind, int Chain, double Rate);
}
