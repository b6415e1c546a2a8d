using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Advice;

internal sealed class PlansStage()
    : ModelStage<PlansSettings, HarvestPlans>(
        "ssra.plans",
        "Harvest plans for 'plan' to project from a posterior's draws. The outcomes are mean_catch, final_ssb_over_ssbmsy and p_shortfall, and by year "
            + "ssb, catch, f, ssb_over_ssbmsy, p_overfished, p_overfishing and p_green.",
        [Port.Model<SsraModel>("model", "The stock.")]
    )
{
    protected override HarvestPlans Build(PlansSettings settings, IStageInputs inputs, Action<Finding> report) =>
        inputs.Model<SsraModel>("model") is { Carried.Count: > 0 } model
            ? new HarvestPlans(model, settings)
            : throw new InputException(null, "a peeled model cannot be projected. Give the whole one.");
}

/// <summary>The stock's future under each plan.</summary>
internal sealed class HarvestPlans(SsraModel model, PlansSettings settings) : IPlanModel
{
    /// <summary>The chance of a shortfall above which a plan's catch is not to be believed.</summary>
    private const double Often = 0.05;

    private readonly HarvestPlan[] plans = [.. settings.All.Select(plan => plan.Value)];

    public SsraModel Model => model;

    public IEnumerable<int> Years => Enumerable.Range(model.LastYear + 1, settings.Years);

    /// <summary>The first year that a plan decides.</summary>
    public int AdviceYear => model.LastYear + 1 + settings.InterimCatches.Count;

    public IReadOnlyList<string> Plans { get; } = [.. settings.All.Select(plan => plan.Key)];

    public IReadOnlyList<string> Inputs { get; } = Projection.Inputs(model);

    public IReadOnlyList<Quantity> Outcomes =>
        field ??= [
            new("mean_catch", model.Mass),
            new("final_ssb_over_ssbmsy"),
            Chance("p_shortfall"),
            .. Years.SelectMany(year =>
                new[]
                {
                    new("ssb", model.SsbUnit),
                    new("catch", model.Mass),
                    new("f", SsraModel.Rate),
                    new("ssb_over_ssbmsy"),
                    Chance("p_overfished"),
                    Chance("p_overfishing"),
                    Chance("p_green"),
                }.Select(quantity => quantity.In($"{year}") with { IsMain = false })
            ),
        ];

    /// <summary>The stock at the start of the advice year.</summary>
    public Projection AfterInterim(double[] inputs, Seed seed)
    {
        var stock = Begin(inputs, seed);
        foreach (var amount in settings.InterimCatches)
            stock.Fish(stock.FFor(amount));
        return stock;
    }

    public double[] Simulate(int plan, double[] inputs, Seed seed)
    {
        var stock = Begin(inputs, seed);
        List<double> yearly = [];
        var (total, status, isShort) = (0.0, 0.0, false);
        for (var i = 0; i < settings.Years; i++)
        {
            var isInterim = i < settings.InterimCatches.Count;
            var rule = isInterim ? new HarvestPlan { Catch = settings.InterimCatches[i] } : plans[plan];
            var f = Math.Min(rule.FFor(stock), model.Stock.Settings.MaxF);
            var landed = stock.CatchAt(f);
            (total, status, isShort) = (
                total + (isInterim ? 0 : landed),
                stock.Ssb / stock.Ssbmsy,
                isShort || landed < 0.999999 * rule.Catch
            );
            yearly.AddRange([
                stock.Ssb,
                landed,
                f,
                status,
                status < 1 ? 1 : 0,
                f > stock.Fmsy ? 1 : 0,
                status >= 1 && f <= stock.Fmsy ? 1 : 0,
            ]);
            stock.Fish(f);
        }

        return [total / (settings.Years - settings.InterimCatches.Count), status, isShort ? 1 : 0, .. yearly];
    }

    public IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates)
    {
        var failing = Plans
            .Select(plan => (Name: plan, Chance: estimates[$"p_shortfall[{plan}]"].Value ?? 0))
            .Where(plan => plan.Chance > Often)
            .ToList();
        if (failing.Count > 0)
        {
            yield return Finding.Warning(
                "catch-not-supplied",
                $"the stock cannot always supply the catch of {Words.List(failing.Select(plan => $"'{plan.Name}' (in {Words.Percent(plan.Chance)} of futures)"))}. "
                    + "There F is held at 'max_f', and the catch reported is the smaller one taken."
            );
        }
    }

    private static Quantity Chance(string name) => new(name) { IsProbability = true, IsMain = false };

    private Projection Begin(double[] inputs, Seed seed) =>
        new(model, inputs, settings.Deviations ? seed.Open() : null);
}
