using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Plans;

/// <summary>The losses of each plan, and the differences between plans.</summary>
internal sealed class RiskTables
{
    private readonly IPlanModel model;
    private readonly PlanSettings settings;
    private readonly Futures futures;

    /// <summary>By name, plan and simulation. The total comes last.</summary>
    private readonly OrderedDictionary<string, double[][]> losses = [];

    public RiskTables(IPlanModel model, PlanSettings settings, Futures futures)
    {
        (this.model, this.settings, this.futures) = (model, settings, futures);
        foreach (var (name, loss) in settings.Losses)
            losses[name] = [.. Plans.Select(plan => Array.ConvertAll(Outcome(plan, loss), loss.Of))];
        losses[PlanSettings.Total] =
        [
            .. Plans.Select(plan =>
                Enumerable
                    .Range(0, settings.Simulations)
                    .Select(i => settings.Losses.Sum(pair => pair.Value.Weight * losses[pair.Key][plan][i]))
                    .ToArray()
            ),
        ];
    }

    public static IReadOnlyList<Output> Outputs { get; } =
    [
        new(
            "risks",
            "For each plan and loss, and their total: the risk with its Monte Carlo error, the spread of loss, and the chance of missing the target."
        )
        {
            ShownIn = Section.Estimates,
        },
        new(
            "differences",
            "For each pair of plans and each loss: the paired difference in risk, its Monte Carlo error, and the chance that the first loses less."
        ),
    ];

    public IEnumerable<Estimate> Estimates =>
        [
            .. Plans
                .Select(plan => futures.Summarise(Total(plan)))
                .Zip(model.Plans, (total, name) => new Estimate
                    {
                        Parameter = $"risk[{name}]",
                        Value = total.Mean,
                        Mean = total.Mean,
                        Sd = total.Sd,
                        Mcse = total.Mcse,
                        Ess = total.Ess,
                    }),
            .. settings.Losses.SelectMany(pair => Plans.Select(plan => Miss(plan, pair.Key))),
        ];

    private IEnumerable<int> Plans => Enumerable.Range(0, model.Plans.Count);

    public double[] Total(int plan) => losses[PlanSettings.Total][plan];

    public void Write(IStageContext context)
    {
        context.Write("risks", Table.From(Plans.SelectMany(plan => losses.Keys.Select(name => Risk(plan, name)))));
        context.Write(
            "differences",
            Table.From(
                Plans.SelectMany(plan =>
                    Plans.Skip(plan + 1).SelectMany(other => losses.Keys.Select(name => Difference(plan, other, name)))
                )
            )
        );
    }

    public IEnumerable<string> Ranking()
    {
        var order = Plans.OrderBy(plan => Total(plan).Average()).ToList();
        yield return $"Plan '{model.Plans[order[0]]}' has the least risk, {Words.Number(Total(order[0]).Average())}.";
        foreach (var gap in order.Skip(1).Select(plan => Difference(plan, order[0], PlanSettings.Total)))
        {
            yield return $"Plan '{gap.Plan}' has {Words.Number(gap.Difference)} more (Monte Carlo error {Words.Number(gap.Mcse, 2)})"
                + (gap.Difference > 2 * gap.Mcse ? "." : ", which may be chance.");
        }
    }

    private double[] Outcome(int plan, Loss loss) =>
        futures.Values(plan, model.Outcomes.Index().First(outcome => outcome.Item.Name == loss.Outcome).Index);

    private Estimate Miss(int plan, string name) =>
        Estimate.Of(
            new Quantity($"p_miss[{name},{model.Plans[plan]}]") { IsProbability = true },
            futures.Summarise([
                .. Outcome(plan, settings.Losses[name])
                    .Select(value => settings.Losses[name].IsMissedBy(value) ? 1.0 : 0),
            ])
        );

    private RiskRow Risk(int plan, string name)
    {
        var loss = futures.Summarise(losses[name][plan]);
        var miss = name == PlanSettings.Total ? null : Miss(plan, name);
        return new RiskRow(
            model.Plans[plan],
            name,
            loss.Mean,
            loss.Mcse,
            loss.Sd,
            loss.Lower,
            loss.Median,
            loss.Upper,
            miss?.Value,
            miss?.Mcse
        );
    }

    private DifferenceRow Difference(int plan, int other, string name)
    {
        double[] gaps = [.. losses[name][plan].Zip(losses[name][other], (a, b) => a - b)];
        var summary = futures.Summarise(gaps);
        return new DifferenceRow(
            model.Plans[plan],
            model.Plans[other],
            name,
            summary.Mean,
            summary.Mcse,
            gaps.Average(gap => gap < 0 ? 1.0 : 0)
        );
    }

    private sealed record RiskRow(
        string Plan,
        string Loss,
        double Risk,
        double Mcse,
        double Sd,
        [property: Named("q2.5")] double Lower,
        double Median,
        [property: Named("q97.5")] double Upper,
        double? PMiss,
        double? PMissMcse
    );

    private sealed record DifferenceRow(
        string Plan,
        string Other,
        string Loss,
        double Difference,
        double Mcse,
        double PLess
    );
}
