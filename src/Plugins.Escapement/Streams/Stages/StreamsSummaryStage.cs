using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Plugins.Escapement.Streams.Stages;

/// <summary>The stage that turns a region's draws into tables of escapements and of regional totals.</summary>
internal sealed class StreamsSummaryStage : Stage<NoSettings>
{
    public override StageInfo Info { get; } =
        new("escapement.streams-summary", "Each stream's escapement in each year, and the region's totals.")
        {
            Inputs =
            [
                Port.Model<StreamsModel>("model", "The model that was fitted."),
                Port.Table("draws", "Its draws, from 'mcmc'."),
            ],
            Outputs =
            [
                new(
                    "escapements",
                    "By stream, species and year: the estimate in fish with its 95% interval, what it rests on, "
                        + "and its chance of meeting the goal."
                ),
                new("region", "By species and year: the total of all streams, and that of the surveyed ones."),
                new("estimates", "Those totals as regional_escapement[SPECIES YEAR], with their Monte Carlo errors."),
                new("corrections", "What 'totals' say of stream life times efficiency, by species and method.")
                {
                    ShownIn = Section.Estimates,
                },
                new("leave_one_out", "Each of 'totals' beside the estimate that was made without it.")
                {
                    ShownIn = Section.Diagnostics,
                },
            ],
            IsRandom = true,
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var model = context.Model<StreamsModel>("model");
        var draws = new RegionDraws(model, new DrawTable(context.Table("draws"), "draws"), context.Seed);
        var years = SummariseYears(model.Region, draws, context);
        var escapements = InOrderOfStock(years.SelectMany(year => year.Runs));
        var regionRows = years.ConvertAll(year => year.Region);
        context.Write("escapements", Table.From(escapements));
        context.Write("region", Table.From(regionRows));
        context.Write("estimates", Table.From(years.Select(year => year.Total)));

        var totals = new TotalsSummary(model, draws);
        if (totals.LeftOut.Count > 0)
        {
            context.Write("corrections", Table.From(totals.Corrections));
            context.Write("leave_one_out", Table.From(totals.LeftOut));
        }

        context.Draw(StreamsFigures.Totals(regionRows));
        context.Draw(StreamsFigures.Escapements(escapements));
        context.Draw(StreamsFigures.Curves(model.Region, draws));
        context.Draw(StreamsFigures.LeftOut(totals.LeftOut));

        var verdict = new RegionVerdict(years);
        foreach (var finding in verdict.Findings().Concat(totals.Findings()))
            context.Report(finding);
        context.Conclude([.. verdict.Statements(), .. totals.Statements()], verdict.Estimates);
    }

    /// <summary>In order of species and year.</summary>
    private static List<YearSummary> SummariseYears(Region region, RegionDraws draws, IStageContext context)
    {
        var jobs = region
            .Populations.SelectMany(one => one.Years.Select(year => (Population: one, Year: year)))
            .ToList();
        var summaries = context.Workers.Map(jobs.Count, i => YearSummary.Of(jobs[i].Population, jobs[i].Year, draws));
        return
        [
            .. summaries.OrderBy(year => year.Region.Species, StringComparer.Ordinal).ThenBy(year => year.Region.Year),
        ];
    }

    private static List<EscapementRow> InOrderOfStock(IEnumerable<EscapementRow> rows) =>
        rows.OrderBy(row => row.Stream, StringComparer.Ordinal)
            .ThenBy(row => row.Species, StringComparer.Ordinal)
            .ThenBy(row => row.Year)
            .ToList();
}
