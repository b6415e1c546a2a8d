using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Stages.HyperMle;

/// <summary>The stage <c>hyper-mle</c>, which finds the hyperparameters of greatest marginal likelihood.</summary>
internal sealed class HyperMleStage : Stage<HyperMleSettings>
{
    /// <summary>An allowance for each draw and what is made from it, such as each group's latent values.</summary>
    private const long CopiesOfDraws = 8;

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
            Outputs = HyperTables.Outputs,
            IsRandom = true,
        };

    protected override void Check(HyperMleSettings settings, IStageInputs inputs)
    {
        var model = inputs.Model<IHierarchicalModel>("model");
        if (model.Hyperparameters.Count == 0)
        {
            throw new InputException(
                null,
                "every hyperparameter of the model is fixed, so there is nothing to estimate. "
                    + "Free one, or remove this stage."
            );
        }

        MemoryBudget.Check("draws", settings.Draws, CopiesOfDraws * settings.Chains * model.Quantities.Count);
    }

    protected override void Run(HyperMleSettings settings, IStageContext context)
    {
        var model = context.Model<IHierarchicalModel>("model");
        var start = model.MomentEstimates(SeparateEstimates(context));
        var fit = GeyerIteration.Run(model, start, settings, context);

        new HyperTables(fit).Write(context);
        context.ReportAll(HyperFindings.Of(fit));
    }

    /// <summary>
    /// An estimate with no standard error lies on a bound or a plateau, and would distort a moment, so it is left
    /// out. A table that gives no standard errors at all is taken whole.
    /// </summary>
    private static Dictionary<string, double> SeparateEstimates(IStageInputs inputs)
    {
        var rows = inputs
            .Rows<EstimateRow>("separate")
            .Where(row => row.Estimate is not null)
            .DistinctBy(row => row.Parameter)
            .ToList();
        var withErrors = rows.FindAll(row => row.Sd is not null);
        var usable = withErrors.Count > 0 ? withErrors : rows;
        return usable.ToDictionary(row => row.Parameter, row => row.Estimate!.Value);
    }
}
