using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;
using Pipeline.Stages.Mcmc;

namespace Pipeline.Stages.Comparison;

internal sealed class CompareStage : Stage<NoSettings>
{
    /// <summary>A smaller difference in elpd has an unreliable standard error, and matters little.</summary>
    private const double SmallDifference = 4;

    private const int MostListed = 15;

    public override StageInfo Info { get; } =
        new("compare", "Ranks models of the same observations by how well they predict them.")
        {
            Inputs =
            [
                Port.Gather(
                    "fits",
                    "An 'mcmc' stage with its instances, or a list of them.",
                    PointwiseTables.LogLikelihood,
                    PointwiseTables.Observations
                ),
            ],
            Outputs =
            [
                new(
                    "comparison",
                    "For each model, best first: PSIS-LOO, WAIC, DIC, the cross-validation log likelihood, and the residuals' skewness and kurtosis."
                )
                {
                    ShownIn = Section.Estimates,
                },
                new("pointwise", "For each model and observation: CPO, elpd, Pareto k and the residual."),
                new("parameters", "Every model's estimates, in one table."),
            ],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var fits = context.Gathered("fits");
        var models = fits.Select(fit => ScoredModel.Of(fit, context.Workers)).ToList();
        models.ForEach(models[0].RequireSameData);
        models = [.. models.OrderByDescending(model => model.ElpdLoo)];

        var rows = models
            .Select(model => ComparisonRow.Of(model, models[0], models.MaxBy(other => other.ElpdWaic)!))
            .ToList();
        context.Write("comparison", Table.From(rows));
        context.Write(
            "pointwise",
            Table.From(
                models.SelectMany(model =>
                    model.Observations.Zip(model.Scores, (row, score) =>
                        new PointRow(
                            model.Id,
                            row.Observation,
                            row.Value,
                            row.Residual,
                            Portable.Exp(score.LogCpo),
                            score.ElpdLoo,
                            score.ElpdWaic,
                            score.ParetoK
                        )
                    )
                )
            )
        );
        if (fits.All(fit => fit.Tables.Has("estimates")))
            context.Write(
                "parameters",
                Table.Stack("model", fits.Select(fit => KeyValuePair.Create(fit.Id, fit.Tables.Table("estimates"))))
            );

        context.Draw(
            new Figure(
                "comparison",
                "How much worse each model predicts than the best, with two standard errors. One whose whisker reaches 0 is not clearly worse.",
                [
                    new Panel(
                        new Axis("elpd_loo, less the best model's"),
                        new Axis("Model") { Categories = rows.ConvertAll(row => row.Model) },
                        [
                            new Rule(X: 0),
                            new Dots([
                                .. rows.Select(
                                    (row, i) =>
                                        new Point(
                                            row.ElpdDiff,
                                            i,
                                            row.ElpdDiff - 2 * row.SeDiff,
                                            row.ElpdDiff + 2 * row.SeDiff
                                        )
                                ),
                            ]),
                        ]
                    ),
                ]
            )
        );
        context.Conclude([.. rows.Take(MostListed).Select(Verdict)], []);
        foreach (var finding in Findings(models, rows))
            context.Report(finding);
    }

    private static string Verdict(ComparisonRow row, int rank) =>
        rank == 0
            ? $"{row.Model} predicts best: elpd_loo {row.ElpdLoo:0.0}, DIC {row.Dic:0.0}."
            : $"{row.Model} is {(-row.ElpdDiff > Math.Max(SmallDifference, 2 * row.SeDiff) ? "worse" : "not clearly worse")}: "
                + $"elpd_loo {row.ElpdDiff:0.0} (se {row.SeDiff:0.0}) from the best, DIC {row.Dic:0.0}.";

    private static IEnumerable<Finding> Findings(List<ScoredModel> models, List<ComparisonRow> rows)
    {
        if (rows.Where(row => row.HighParetoK > 0).ToList() is { Count: > 0 } shaky)
        {
            yield return Finding.Warning(
                "high-pareto-k",
                $"in {shaky.Count} of {Words.Count(rows.Count, "model")}, up to {shaky.Max(row => row.HighParetoK)} of {Words.Count(rows[0].Observations, "observation")} "
                    + $"have a Pareto k above {ParetoSmoothing.UnreliableShape}. They sway the fit so much that LOO, CPO and WAIC all flatter it, so trust only large differences. "
                    + "The table 'pointwise' names them."
            );
        }

        if (rows.Where(row => !(row.Pd >= 0)).Select(row => row.Model).ToList() is { Count: > 0 } odd)
            yield return Finding.Warning(
                "negative-pd",
                $"pD is negative or undefined for {Words.List(odd)}, because the posterior mean fits badly. Do not use their DIC."
            );

        // A caveat that every model shares flatters them all alike.
        foreach (
            var caveat in models
                .SelectMany(model => model.Observations.Select(row => row.Caveat))
                .OfType<string>()
                .Distinct()
        )
        {
            var flattered = models
                .Where(model => model.Observations.Any(row => row.Caveat == caveat))
                .Select(model => model.Id)
                .ToList();
            if (flattered.Count < models.Count)
                yield return Finding.Warning(
                    "unequal-comparison",
                    $"the scores flatter {Words.List(flattered)} against the others, because {caveat}"
                );
        }
    }

    private sealed record PointRow(
        string Model,
        string Observation,
        double Value,
        double? Residual,
        double Cpo,
        double ElpdLoo,
        double ElpdWaic,
        double ParetoK
    );

    private sealed record ComparisonRow(
        string Model,
        int Observations,
        double ElpdLoo,
        double SeElpdLoo,
        double PLoo,
        double ElpdDiff,
        double SeDiff,
        double MaxParetoK,
        int HighParetoK,
        double ElpdWaic,
        double SeElpdWaic,
        double PWaic,
        double Waic,
        double ElpdWaicDiff,
        double SeWaicDiff,
        double MeanDeviance,
        double Pd,
        double Dic,
        double NcvLogLikelihood,
        double LogJacobian,
        double Skewness,
        double Kurtosis
    )
    {
        public static ComparisonRow Of(ScoredModel model, ScoredModel bestLoo, ScoredModel bestWaic)
        {
            var scores = model.Scores;
            double[] residuals = [.. model.Observations.Select(row => row.Residual).OfType<double>()];
            return new ComparisonRow(
                model.Id,
                scores.Length,
                model.ElpdLoo,
                Se(scores.Select(Loo)),
                scores.Sum(score => score.PLoo),
                model.ElpdLoo - bestLoo.ElpdLoo,
                Se(scores.Zip(bestLoo.Scores, (a, b) => Loo(a) - Loo(b))),
                scores.Max(score => score.ParetoK),
                scores.Count(score => score.ParetoK > ParetoSmoothing.UnreliableShape),
                model.ElpdWaic,
                Se(scores.Select(score => score.ElpdWaic)),
                scores.Sum(score => score.PWaic),
                -2 * model.ElpdWaic,
                model.ElpdWaic - bestWaic.ElpdWaic,
                Se(scores.Zip(bestWaic.Scores, (a, b) => a.ElpdWaic - b.ElpdWaic)),
                model.MeanDeviance,
                model.Pd,
                model.MeanDeviance + model.Pd,
                -scores.Sum(score => score.LogCpo),
                model.Observations.Sum(row => row.LogJacobian),
                Sample.StandardMoment(residuals, 3),
                Sample.StandardMoment(residuals, 4)
            );
        }

        private static double Loo(PredictiveScore score) => score.ElpdLoo;

        /// <summary>The standard error of a sum over observations.</summary>
        private static double Se(IEnumerable<double> terms)
        {
            var all = terms.ToArray();
            return Math.Sqrt(all.Length * Sample.Variance(all));
        }
    }
}
