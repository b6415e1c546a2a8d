using Pipeline.Plugins.Depensation.Profiles;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Taxa;

internal sealed class TaxaStage : Stage<TaxaSettings>
{
    private const int FewStocks = 5;

    /// <summary>A change in P(q &lt; 1) that could change a decision.</summary>
    private const double Sways = 0.1;

    public override StageInfo Info { get; } =
        new("depensation.taxa", "How q varies among the stocks of each group, as a prior for another stock.")
        {
            Inputs = [Port.Table("profiles", "From 'depensation.profiles'.")],
            Outputs =
            [
                new(
                    "estimates",
                    "q[TAXON], which is the predictive distribution, p_depensation, the stocks' mean_q and sd_q, and new_q[STOCK]."
                ),
                new(
                    "prior",
                    "The predictive density of q in each cell, beside the two naive densities. 'ssra.model' can take it."
                ),
                new("beta", "The beta with the prior's mean and sd, on 0 to 'upper', and its distance from the prior."),
                new("taxa", "The prior's mode, mean, sd and probabilities, beside the naive means and sds."),
                new("stocks", "Each stock's shrunken estimate, or a new stock's posterior."),
                new("hyperparameters", "The posterior of alpha and beta on a grid."),
                new("sensitivity", "The prior's summary under each hyperprior."),
                new("influence", "The prior's summary without each stock."),
            ],
        };

    protected override void Run(TaxaSettings settings, IStageContext context)
    {
        var (curve, cells, stocks) = ProfileTable.Read(context.Table("profiles"));
        var groups = stocks
            .Where(stock => !stock.IsNew)
            .GroupBy(stock => stock.Taxon)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .ToList();
        var taxa = context.Workers.Map(groups.Count, i => new TaxonTables(
            new Taxon(groups[i].Key, [.. groups[i]], cells, settings, context.Workers),
            cells,
            context.Workers
        ));
        var newcomers = stocks
            .Where(stock => stock.IsNew)
            .Select(stock =>
                Array.Find(taxa, taxon => taxon.Row.Taxon == stock.Taxon)?.Newcomer(stock)
                ?? throw new InputException(
                    null,
                    $"the new stock {Words.Quote(stock.Name)} is in {Words.Quote(stock.Taxon)}, which has no other stock to give it a prior. {Words.Suggest(stock.Taxon, groups.Select(group => group.Key))}"
                )
            )
            .ToList();

        List<Estimate> main =
        [
            .. taxa.SelectMany(taxon => taxon.Main),
            .. newcomers.Select(row => new Estimate
            {
                Parameter = $"new_q[{row.Stock}]",
                Value = row.Estimate,
                Mean = row.Mean,
                Sd = row.Sd,
                Lower = row.Lower,
                Upper = row.Upper,
            }),
        ];
        context.Write("estimates", Table.From(main.Concat(taxa.SelectMany(taxon => taxon.Hyperparameters))));
        context.Write("prior", Table.From(taxa.SelectMany(taxon => taxon.Prior(curve))));
        context.Draw(
            new Figure(
                "taxa",
                "The distribution of q for another stock of each taxon, against the two naive ones. Depensation is q below 1.",
                [.. taxa.Select(taxon => Densities([.. taxon.Prior(curve)]))]
            )
        );
        context.Write("beta", Table.From(taxa.Select(taxon => taxon.NearestBeta)));
        context.Write("taxa", Table.From(taxa.Select(taxon => taxon.Row)));
        context.Write("stocks", Table.From(taxa.SelectMany(taxon => taxon.Shrunken).Concat(newcomers)));
        context.Write("hyperparameters", Table.From(taxa.SelectMany(taxon => taxon.Posterior)));
        context.Write("sensitivity", Table.From(taxa.SelectMany(taxon => taxon.Sensitivity)));
        context.Write("influence", Table.From(taxa.SelectMany(taxon => taxon.Influence)));

        context.Conclude(
            [
                .. taxa.Select(taxon => taxon.Row)
                    .Select(row =>
                        $"{row.Taxon}, from {Words.Count(row.Stocks, "stock")}: another stock's q is {row.Mean:0.00} (sd {row.Sd:0.00}), and its chance of depensation is {Words.Probability(row.PDepensation)}."
                    ),
            ],
            main
        );
        foreach (var finding in taxa.SelectMany(Doubts))
            context.Report(finding);
    }

    private static Panel Densities(PriorRow[] cells)
    {
        var bins = cells.Chunk(Math.Max(1, cells.Length / 10)).ToList();
        return new Panel(
            new Axis("q") { Min = 0 },
            new Axis("Density") { Min = 0 },
            [
                new Bars(
                    [.. bins.Select(bin => new Point(bin.Average(row => row.Q), bin.Average(row => row.PointDensity)))],
                    2 * cells[0].Q * bins[0].Length
                )
                {
                    Label = "Point estimates",
                    IsNeutral = true,
                },
                new Rule(X: 1),
                new Line([.. cells.Select(row => new Point(row.Q, row.Density))]) { Label = "Hierarchical" },
                new Line([.. cells.Select(row => new Point(row.Q, row.AverageDensity))])
                {
                    Label = "Mean of the profiles",
                },
            ]
        )
        {
            Title = cells[0].Taxon,
        };
    }

    private static IEnumerable<Finding> Doubts(TaxonTables taxon)
    {
        var (name, own) = (Words.Quote(taxon.Row.Taxon), taxon.Row.PDepensation);
        if (taxon.Row.Stocks < FewStocks)
        {
            yield return Finding.Warning(
                "few-stocks",
                $"{name} has {Words.Count(taxon.Row.Stocks, "stock")}, too few to show how q varies, so its prior is mostly the hyperprior. Merge it with another group."
            );
            yield break;
        }

        var (low, high) = (
            taxon.Sensitivity.Min(row => row.PDepensation),
            taxon.Sensitivity.Max(row => row.PDepensation)
        );
        if (Math.Max(own - low, high - own) > Sways)
            yield return Finding.Warning(
                "hyperprior-sensitive",
                $"the chance of depensation in {name} runs from {low:0.00} to {high:0.00} under other hyperpriors. See the table 'sensitivity'."
            );
        if (
            taxon.Influence.MaxBy(row => Math.Abs(row.PDepensation - own)) is { } row
            && Math.Abs(row.PDepensation - own) > Sways
        )
            yield return Finding.Warning(
                "influential-stock",
                $"without {Words.Quote(row.Without)}, the chance of depensation in {name} is {row.PDepensation:0.00}, not {own:0.00}. Check that stock's data."
            );
    }
}
