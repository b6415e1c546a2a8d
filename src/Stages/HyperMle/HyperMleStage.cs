using System.ComponentModel;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;
using Pipeline.Stages.Mcmc;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

internal sealed record HyperMleSettings
{
    [Description("Chains in each round's sample.")]
    [Limits(AtLeast = 2, AtMost = 100)]
    public int Chains { get; init; } = 4;

    [Description("Sweeps of each chain that are discarded.")]
    [Limits(AtLeast = 0)]
    public int Warmup { get; init; } = 500;

    [Description("Draws kept from each chain.")]
    [Limits(AtLeast = 100, AtMost = 1_000_000)]
    public int Draws { get; init; } = 1000;

    [Description("Sweeps for each draw kept.")]
    [Limits(AtLeast = 1, AtMost = 100_000)]
    public int Thin { get; init; } = 1;

    [Description("The run fails if the estimate has not settled after this many rounds.")]
    [Limits(AtLeast = 1, AtMost = 1000)]
    public int MaxRounds { get; init; } = 20;
}

internal sealed class HyperMleStage : Stage<HyperMleSettings>
{
    /// <summary>The chains only weight a ratio here, which needs less of them than a posterior's tails do.</summary>
    private const double MostRhat = 1.05;

    public override StageInfo Info { get; } =
        new(
            "hyper-mle",
            "Maximum likelihood for a hierarchical model's hyperparameters, by Geyer's iterated importance sampling."
        )
        {
            Inputs =
            [
                Port.Model<IHierarchicalModel>("model", "The model to fit."),
                Port.Table<EstimateRow>(
                    "separate",
                    "The groups' own estimates from 'mle', whose moments give the start."
                ) with
                {
                    IsOptional = true,
                },
            ],
            Outputs =
            [
                .. HyperTables.Outputs,
                new(
                    "rounds",
                    "In each round: psi, the estimate, its Monte Carlo error, and the least ESS of the weights."
                ),
                new("weights", "Each group's importance-sampling ESS at the final estimate."),
            ],
            IsRandom = true,
        };

    protected override void Check(HyperMleSettings settings, IStageInputs inputs)
    {
        var model = inputs.Model<IHierarchicalModel>("model");
        if (model.Hyperparameters.Count == 0)
            throw new InputException(
                null,
                "every hyperparameter of the model is fixed, so there is nothing to estimate. Free one, or remove this stage."
            );
        MemoryBudget.Check(
            settings.Draws,
            MemoryBudget.Available / (8L * sizeof(double) * settings.Chains * model.Quantities.Count),
            "draws"
        );
    }

    protected override void Run(HyperMleSettings settings, IStageContext context)
    {
        var model = context.Model<IHierarchicalModel>("model");
        var coordinates = new Coordinates(model.Hyperparameters);
        var sampling = new McmcSettings
        {
            Chains = settings.Chains,
            Warmup = settings.Warmup,
            Draws = settings.Draws,
            Thin = settings.Thin,
        };
        var psi = coordinates.Box.Clamp([
            .. model.MomentEstimates(Separate(context)).Select((value, i) => coordinates.Of(i, value)),
        ]);
        var rounds = new List<RoundRow>();
        for (var round = 1; ; round++)
        {
            var chains = new ChainSet(
                model.Given(coordinates.Values(psi)),
                sampling,
                context.Seed.For(round),
                context.Workers,
                (share, _) => context.Progress(share, $"round {round}")
            );
            var step = new GeyerStep(
                new ImportanceObjective(
                    model,
                    coordinates,
                    psi,
                    [.. chains.Draws.SelectMany(draws => draws)],
                    context.Workers
                ),
                coordinates,
                psi
            );
            rounds.AddRange(
                model.Hyperparameters.Select(
                    (parameter, i) =>
                        new RoundRow(
                            round,
                            parameter.Quantity.Name,
                            coordinates.Value(i, step.Psi[i]),
                            coordinates.Value(i, step.Omega[i]),
                            step.Errors[i] * coordinates.Slope(i, step.Omega[i]),
                            step.Gain,
                            step.Ratios.Min(ratio => ratio.EssShare) * step.Objective.DrawCount,
                            step.IsCutShort
                        )
                )
            );
            psi = step.Omega;
            if (step.Agrees || round == settings.MaxRounds)
            {
                context.Write("rounds", Table.From(rounds));
                Finish(context, model, coordinates, step, chains);
                return;
            }
        }
    }

    /// <summary>An estimate with no standard error lies on a bound or a plateau, and would distort a moment.</summary>
    private static Dictionary<string, double> Separate(IStageContext context)
    {
        var rows = context
            .Rows<EstimateRow>("separate")
            .Where(row => row.Estimate is not null)
            .DistinctBy(row => row.Parameter)
            .ToList();
        return rows.Where(row => row.Sd is not null || rows.All(other => other.Sd is null))
            .ToDictionary(row => row.Parameter, row => row.Estimate!.Value);
    }

    private static void Finish(
        IStageContext context,
        IHierarchicalModel model,
        Coordinates coordinates,
        GeyerStep step,
        ChainSet chains
    )
    {
        var members = model.Members;
        var jackknife = members.Count >= Jackknife.FewestGroups ? Jackknife.Of(step, context.Workers) : null;
        new HyperTables(
            model,
            coordinates,
            step,
            jackknife,
            Curvature.StandardErrors(step.Information, step.IsFree)
        ).Write(context);
        context.Write(
            "weights",
            Table.From(
                step.Ratios.Select(
                    (ratio, i) =>
                        new WeightRow(members[i], step.Objective.DrawCount, ratio.EssShare * step.Objective.DrawCount)
                )
            )
        );

        if (!step.Agrees)
        {
            context.Report(
                new Finding(
                    Severity.Failure,
                    "not-converged",
                    "the estimate was still moving in the last round. See the table 'rounds'. A spread that heads for 0 means that the groups hardly differ, so fix it. Otherwise raise 'max_rounds'."
                )
            );
        }

        if (chains.Mixing.Max(mixing => mixing.Rhat) is var rhat and > MostRhat)
            context.Report(
                Finding.Warning(
                    "poor-mixing",
                    $"the last sample's R-hat reaches {rhat:0.00}, so the Monte Carlo errors may be too small. Raise 'warmup' and 'thin'."
                )
            );
        if (
            model
                .Hyperparameters.Where((_, i) => !step.IsFree[i])
                .Select(parameter => parameter.Quantity.Name)
                .ToList() is
            { Count: > 0 } bound
        )
            context.Report(
                Finding.Warning(
                    "on-bound",
                    $"the best fit puts {Words.List(bound)} on a bound. It has no standard error, and the others' take it as known. Fix it, or widen its prior."
                )
            );
        if (jackknife is null)
            context.Report(
                Finding.Warning(
                    "no-jackknife",
                    $"a jackknife needs {Jackknife.FewestGroups} groups, and there are {members.Count}. The estimates have no errors, and say little."
                )
            );
        else if (jackknife.CutShort.Length > 0)
            context.Report(
                Finding.Warning(
                    "jackknife-cut-short",
                    $"without {Words.List(jackknife.CutShort.Select(i => members[i]))} the estimate moves further than the weights can follow, so the errors are too small."
                )
            );
        foreach (
            var finding in model
                .Given(coordinates.Values(step.Psi))
                .Review([.. chains.Draws.SelectMany(draws => draws)])
        )
            context.Report(finding);
    }

    private sealed record RoundRow(
        int Round,
        string Parameter,
        double Psi,
        double Omega,
        double Mcse,
        double LogLikelihoodGain,
        double LeastEss,
        bool CutShort
    );

    private sealed record WeightRow(string Group, int Draws, double Ess);
}
