using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Advice;

internal sealed record AdviceSettings
{
    [Description("P*: the accepted chance that the catch exceeds the overfishing limit.")]
    [Limits(AtLeast = 0.01, AtMost = 0.5)]
    public double PStar { get; init; } = 0.4;

    [Description("The year at whose start SSB should have reached SSB_msy. If not set, no rebuilding F is sought.")]
    [Limits(AtLeast = 0, AtMost = 3000)]
    public int? RebuildBy { get; init; }

    [Description("The chance with which it should.")]
    [Limits(AtLeast = 0.01, AtMost = 0.99)]
    public double RebuildProbability { get; init; } = 0.5;
}

internal sealed class AdviceStage : Stage<AdviceSettings>
{
    private const int Batches = 20;

    public override StageInfo Info { get; } =
        new(
            "ssra.advice",
            "The overfishing limit, the catch at P*, the F that rebuilds the stock, and the Kobe strategy matrix."
        )
        {
            Inputs =
            [
                Port.Model<HarvestPlans>("model", "The plans, which give the interim catches."),
                Port.Table("draws", "The posterior's draws."),
                Port.Table<OutcomeRow>("outcomes", "From 'plan', to lay out by year.") with
                {
                    IsOptional = true,
                },
            ],
            Outputs =
            [
                new("estimates", "ofl[YEAR] and catch_at_p_star[YEAR] for the first year of advice, and f_rebuild."),
                new("ofl", "The overfishing limit at each percentile, which is the catch at each P*."),
                new(
                    "projections",
                    "By plan and year: SSB and catch with 95% intervals, and the chances of each status. This and the next need 'outcomes'."
                ),
                new(
                    "kobe",
                    "The Kobe strategy matrix: for each plan, a column a year of the chances of no overfishing, of not being overfished, and of both."
                )
                {
                    ShownIn = Section.Estimates,
                },
            ],
            IsRandom = true,
        };

    protected override void Check(AdviceSettings settings, IStageInputs inputs)
    {
        if (
            inputs.Model<HarvestPlans>("model").AdviceYear is var first
            && (settings.RebuildBy <= first || settings.RebuildBy > first + 500)
        )
            throw new InputException(
                Place.InSetting("rebuild_by"),
                $"fishing can first change in {first}, so give a year from {first + 1} to {first + 500}."
            );
    }

    protected override void Run(AdviceSettings settings, IStageContext context)
    {
        var plans = context.Model<HarvestPlans>("model");
        var draws = new DrawTable(context.Table("draws"), "draws").Rows(plans.Inputs, int.MaxValue);
        var limits = context.Workers.Map(draws.Length, i =>
            plans.AfterInterim(draws[i], context.Seed.For(i)) is var stock ? stock.CatchAt(stock.Fmsy) : 0
        );
        var (band, unit, year) = (Band.Of(limits), plans.Model.Mass, plans.AdviceYear);
        List<Estimate> estimates =
        [
            Percentile($"ofl[{year}]", unit, limits, 0.5) with
            {
                Mean = Sample.Mean(limits),
                Sd = Sample.Sd(limits),
                Lower = band.Lower,
                Upper = band.Upper,
            },
            Percentile($"catch_at_p_star[{year}]", unit, limits, settings.PStar),
        ];
        List<string> statements =
        [
            $"In {year} the overfishing limit is {Words.Number(band.Median)} {unit} (95% interval {Words.Number(band.Lower)} to {Words.Number(band.Upper)}). "
                + $"A catch of {Words.Number(estimates[1].Value!.Value)} {unit} has a chance of {settings.PStar} of exceeding it.",
        ];
        if (settings.RebuildBy is { } target)
            Rebuild(
                settings,
                context,
                plans,
                context.Workers.Map(draws.Length, i => HighestF(plans, draws[i], context.Seed.For(i), target)),
                estimates,
                statements
            );
        if (
            estimates.Find(row => row.Parameter == "f_rebuild")?.Value is { } f
            && draws.Average(draw => f > Projection.FmsyOf(draw) ? 1.0 : 0) is > 0.5 and var overfishing
        )
            statements.Add($"That F is itself overfishing, with a chance of {Words.Probability(overfishing)}.");

        var sorted = Sample.Sorted(limits);
        context.Write("estimates", Table.From(estimates));
        context.Write(
            "ofl",
            Table.From(
                Enumerable
                    .Range(1, 99)
                    .Select(percent => new LimitRow(percent / 100.0, Sample.Quantile(sorted, percent / 100.0)))
            )
        );
        if (context.Has("outcomes"))
            new ProjectionTables(plans, context.Rows<OutcomeRow>("outcomes")).Write(context);
        context.Conclude(statements, estimates);
    }

    /// <summary>The F at which one future just rebuilds, or -1 if it does not even unfished. More fishing never leaves more fish.</summary>
    private static double HighestF(HarvestPlans plans, double[] draw, Seed seed, int target)
    {
        var most = plans.Model.Stock.Settings.MaxF;
        return Surplus(0) < 0 ? -1
            : Surplus(most) >= 0 ? most
            : LineSearch.Root(Surplus, 0, most, precision: 1e-6);

        double Surplus(double f)
        {
            var stock = plans.AfterInterim(draw, seed);
            for (var year = plans.AdviceYear; year < target; year++)
                stock.Fish(f);
            return Portable.Log(stock.Ssb / stock.Ssbmsy + 1e-9);
        }
    }

    private static void Rebuild(
        AdviceSettings settings,
        IStageContext context,
        HarvestPlans plans,
        double[] highest,
        List<Estimate> estimates,
        List<string> statements
    )
    {
        var unfished = highest.Average(f => f >= 0 ? 1.0 : 0);
        var row = Percentile("f_rebuild", SsraModel.Rate, highest, 1 - settings.RebuildProbability);
        var goal = $"SSB_msy by {settings.RebuildBy}";
        estimates.Add(row.Value >= 0 ? row : row with { Value = null, Mcse = null });
        estimates.Add(
            new Estimate
            {
                Parameter = "p_rebuild_unfished",
                Value = unfished,
                Mean = unfished,
                Mcse = Math.Max(
                    1.0 / highest.Length,
                    BatchError(highest, batch => batch.Average(f => f >= 0 ? 1.0 : 0)) ?? 0
                ),
            }
        );
        if (row.Value >= 0)
            statements.Add(
                $"A constant F of at most {Words.Number(row.Value.Value)} from {plans.AdviceYear} reaches {goal} with a chance of {settings.RebuildProbability}."
            );
        else
            context.Report(
                Finding.Warning(
                    "cannot-rebuild",
                    $"even with no fishing, the chance of reaching {goal} is {Words.Probability(unfished)}. Choose a later 'rebuild_by'."
                )
            );
    }

    private static Estimate Percentile(string name, string unit, double[] values, double p) =>
        new()
        {
            Parameter = name,
            Unit = unit,
            Value = Sample.Quantile(Sample.Sorted(values), p),
            Mcse = BatchError(values, batch => Sample.Quantile(Sample.Sorted(batch), p)),
        };

    /// <summary>A Monte Carlo error from batches of neighbouring draws, which may repeat one another.</summary>
    private static double? BatchError(double[] values, Func<double[], double> statistic)
    {
        double[] batches = [.. values.Chunk((values.Length + Batches - 1) / Batches).Select(statistic)];
        return batches.Length > 1 ? Sample.Sd(batches) / Math.Sqrt(batches.Length) : null;
    }

    private sealed record LimitRow(double PStar, double Catch);
}
