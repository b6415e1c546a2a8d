using System.ComponentModel;
using Pipeline.Plugins.Depensation.Profiles;
using Pipeline.Plugins.Depensation.Taxa;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation;

internal sealed record ChecksSettings
{
    [Description("How many times to simulate every stock without depensation.")]
    [Limits(AtLeast = 1, AtMost = 1000)]
    public int Replicates { get; init; } = 8;
}

internal sealed class ChecksStage : Stage<ChecksSettings>
{
    private const int CellCount = 50;
    private const double BiasedBelow = 0.85;

    /// <summary>A gain in log likelihood, for each stock, that chance does not give a curve with no more parameters.</summary>
    private const double FarBetter = 1;

    public override StageInfo Info { get; } =
        new("depensation.checks", "Looks for two ways in which a taxon can seem depensatory when it is not.")
        {
            Inputs = [Port.Model<DepensationModel>("model", "The stocks.")],
            Outputs =
            [
                new(
                    "taxa",
                    "For each taxon: its stocks seen below a tenth of S*, the mean q found with no depensation, and the other curve's gain in log likelihood."
                )
                {
                    ShownIn = Section.Diagnostics,
                },
                new("replicates", "The mean q and P(q < 1) found in each simulation without depensation."),
            ],
            IsRandom = true,
        };

    protected override void Run(ChecksSettings settings, IStageContext context)
    {
        var model = context.Model<DepensationModel>("model");
        var other = model.With(model.Settings.Curve == CurveForm.Ricker ? CurveForm.BevertonHolt : CurveForm.Ricker);
        var cells = new Cells(CellCount, model.Curve.HighestQ);
        var (profiler, rival) = (
            new Profiler(model, cells, false),
            new Profiler(other, new Cells(CellCount, other.Curve.HighestQ), false)
        );

        var standard = Profiler.Standard(model);
        var rows = new List<TaxonRow>();
        var replicates = new List<ReplicateRow>();
        foreach (
            var taxon in model
                .Stocks.Where(stock => !stock.IsNew)
                .GroupBy(stock => stock.Taxon)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
        )
        {
            var stocks = taxon.ToArray();
            var found = context.Workers.Map(settings.Replicates, replicate =>
            {
                var profiles = Array.ConvertAll(stocks, stock => new StockProfile(
                    stock.Name,
                    taxon.Key,
                    false,
                    profiler
                        .Of(
                            standard
                                .Of(stock)
                                .Simulate(model.Curve, null, context.Seed.For(stock.Name).For(replicate).Open())
                        )
                        .Likelihood
                ));
                return cells.Summarise(
                    new Taxon(taxon.Key, profiles, cells, new TaxaSettings(), context.Workers.Alone).Predictive
                );
            });
            replicates.AddRange(
                found.Select((summary, i) => new ReplicateRow(taxon.Key, i + 1, summary.Mean, summary.Depensation))
            );
            var gains = context.Workers.Map(stocks.Length, i =>
                rival.Of(stocks[i]).BestLogLikelihood - profiler.Of(stocks[i]).BestLogLikelihood
            );
            rows.Add(
                new TaxonRow(
                    taxon.Key,
                    stocks.Length,
                    stocks.Count(stock => stock.LowShare > 0),
                    found.Average(summary => summary.Mean),
                    found.Average(summary => summary.Depensation),
                    gains.Sum()
                )
            );
        }

        context.Write("taxa", Table.From(rows));
        context.Write("replicates", Table.From(replicates));
        context.Conclude(
            [
                $"Were there no depensation, the mean q found would be about {Words.List(rows.Select(row => $"{row.NullMean:0.00} in {row.Taxon}"))}.",
            ],
            []
        );
        foreach (var row in rows.Where(row => row.NullMean < BiasedBelow))
        {
            context.Report(
                Finding.Warning(
                    "false-depensation",
                    $"with no depensation at all, these spawner levels would give {Words.Quote(row.Taxon)} a q of {row.NullMean:0.00}. Only {row.StocksSeenLow} of its {row.Stocks} stocks "
                        + "were seen at low abundance. Do not use its prior as evidence of depensation."
                )
            );
        }

        foreach (var row in rows.Where(row => row.OtherCurveGain > FarBetter * Math.Max(5, row.Stocks)))
            context.Report(
                Finding.Warning(
                    "other-curve",
                    $"the other curve fits {Words.Quote(row.Taxon)} better by {row.OtherCurveGain:0} in log likelihood, so this one distorts its q. Try the model's other 'curve'."
                )
            );
    }

    private sealed record TaxonRow(
        string Taxon,
        int Stocks,
        int StocksSeenLow,
        double NullMean,
        double NullPDepensation,
        double OtherCurveGain
    );

    private sealed record ReplicateRow(string Taxon, int Replicate, double Mean, double PDepensation);
}
