using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Plugins.Coho.Likelihoods;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho;

internal sealed class FittedStage : Stage<NoSettings>
{
    /// <summary>Past this many times the model's variance, standard errors are too small by over 40%.</summary>
    private const double Overdispersed = 2;

    public override StageInfo Info { get; } =
        new("coho.fitted", "Each cohort's abundance, recoveries and movement at its estimates.")
        {
            Inputs =
            [
                Port.Model<CohoModel>("model", "The model that was fitted."),
                Port.Table<EstimateRow>("estimates", "From 'mle' or 'mcmc'."),
                Port.Table<MeanRow>("posterior", "Estimates from 'mcmc', to set beside those.") with
                {
                    IsOptional = true,
                },
            ],
            Outputs =
            [
                new(
                    "abundance",
                    "Tagged fish by cohort, week and area: expected, and smoothed by the Kalman smoother, with its sd."
                ),
                new("recoveries", "Recoveries beside their expectations, with Pearson residuals."),
                new("movement", "The chance of each move in each week."),
                new("cohorts", "Each cohort's log likelihood and Pearson dispersion.")
                {
                    ShownIn = Section.Diagnostics,
                },
                new(
                    "parameters",
                    "Each estimate and its error beside the posterior mean and sd, if 'posterior' is given."
                ),
            ],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var model = context.Model<CohoModel>("model");
        var rows = context.Rows<EstimateRow>("estimates");
        var unfitted = rows.Where(row => row.Estimate is null).Select(row => row.Parameter).ToHashSet();
        var fits = model
            .Cohorts.Zip(model.Groups)
            .Where(pair => pair.Second.Obstacle is null && !Names(pair.Second).Any(unfitted.Contains))
            .Select(pair => new Fit(
                model.Migration,
                pair.First,
                (ILikelihoodGroup)pair.Second,
                Values(context, pair.Second)
            ))
            .ToList();

        var abundance = fits.SelectMany(fit => fit.Abundance()).ToList();
        var figures = new CohortFigures(model.Migration.Coast);
        context.Draw(figures.Abundance(abundance));
        context.Draw(figures.Movement(fits.SelectMany(fit => fit.Movement())));
        context.Draw(figures.Recoveries(fits.SelectMany(fit => fit.Recoveries)));
        context.Write("abundance", Table.From(abundance));
        context.Write("recoveries", Table.From(fits.SelectMany(fit => fit.Recoveries)));
        context.Write("movement", Table.From(fits.SelectMany(fit => fit.Movement())));
        context.Write("cohorts", Table.From(fits.Select(fit => fit.Summary)));
        if (context.Has("posterior"))
        {
            context.Write(
                "parameters",
                Table.From(
                    rows.Join(
                        context.Rows<MeanRow>("posterior"),
                        row => row.Parameter,
                        row => row.Parameter,
                        (own, other) => new BesideRow(own.Parameter, own.Estimate, own.Sd, other.Mean, other.Sd)
                    )
                )
            );
        }

        if (
            fits.Select(fit => fit.Summary)
                .Where(row => row.Dispersion > Overdispersed)
                .Select(row => $"{row.Cohort} ({row.Dispersion:0.0})")
                .ToList() is
            { Count: > 0 } noisy
        )
        {
            context.Report(
                Finding.Warning(
                    "overdispersed",
                    $"the recoveries vary over twice as much as the model allows in {Words.List(noisy)}, so standard errors are too small. Expanded counts do this. "
                        + "Set the model's 'likelihood: overdispersed'."
                )
            );
        }
    }

    private static IEnumerable<string> Names(IGroup group) =>
        group.Parameters.Select(parameter => parameter.Quantity.In(group.Label).Name);

    private static double[] Values(IStageContext context, IGroup group)
    {
        var values = EstimateRow.Values(context, "estimates", Names(group));
        InputException.ThrowIfAny(
            Names(group)
                .Where((_, i) => values[i] < 0)
                .Select(name => new InputProblem(Place.InTable("estimates"), $"'{name}' is negative. Correct it."))
        );
        return values;
    }

    private sealed class Fit
    {
        private readonly Migration model;
        private readonly Cohort cohort;
        private readonly Season season;

        public Fit(Migration model, Cohort cohort, ILikelihoodGroup group, double[] free)
        {
            (this.model, this.cohort, season) = (model, cohort, new Season(model));
            var values = model.Complete(free);
            season.Set(values, cohort);
            var inflation = 1 + model.ExtraVariance(values);
            Recoveries =
            [
                .. Cells(
                    (week, area, name) =>
                    {
                        var expected = season.Expected[week][area] * season.Harvest[week][area];
                        var seen = cohort.Recoveries[week, area];
                        return new RecoveryFit(
                            cohort.Label,
                            week + 1,
                            name,
                            seen,
                            expected,
                            expected > 0
                                ? (seen - expected) / Math.Sqrt(inflation * expected * (1 - expected / cohort.Released))
                                : double.NaN
                        );
                    }
                ),
            ];

            // Cells that expect under one tag would swamp the statistic.
            var residuals = Recoveries
                .Where(row => row.Expected >= 1 && !double.IsNaN(row.Residual))
                .Select(row => row.Residual)
                .ToList();
            Summary = new CohortRow(
                cohort.Label,
                group.CreateLogLikelihood()(free),
                residuals.Count > free.Length ? residuals.Sum(r => r * r) / (residuals.Count - free.Length) : double.NaN
            );
        }

        public List<RecoveryFit> Recoveries { get; }

        public CohortRow Summary { get; }

        public IEnumerable<AbundanceRow> Abundance()
        {
            var kalman = new KalmanLikelihood(model.Coast.Size, model.Settings.VarianceFloor, remembers: true);
            kalman.Of(season, cohort);
            var states = kalman.Filter.Smooth();
            return Cells(
                (week, area, name) =>
                    new AbundanceRow(
                        cohort.Label,
                        week + 1,
                        name,
                        season.Expected[week][area],
                        states[week].Mean[area],
                        Math.Sqrt(states[week].Variance[area])
                    )
            );
        }

        public IEnumerable<MoveRow> Movement() =>
            Cells(
                    (week, from, name) =>
                        model.Coast.Areas.Select(
                            (to, i) => new MoveRow(cohort.Label, week + 1, name, to.Name, season.Moves[week][from, i])
                        )
                )
                .SelectMany(rows => rows);

        private IEnumerable<T> Cells<T>(Func<int, int, string, T> make) =>
            Enumerable
                .Range(0, model.Coast.Weeks)
                .SelectMany(week => model.Coast.Areas.Select((area, i) => make(week, i, area.Name)));
    }

    private sealed record MeanRow
    {
        [System.ComponentModel.Description("The parameter's name.")]
        public required string Parameter { get; init; }

        [System.ComponentModel.Description("Its posterior mean.")]
        public required double? Mean { get; init; }

        [System.ComponentModel.Description("Its posterior sd.")]
        public required double? Sd { get; init; }
    }

    private sealed record CohortRow(string Cohort, double LogLikelihood, double Dispersion);

    private sealed record BesideRow(
        string Parameter,
        double? Estimate,
        double? Se,
        double? PosteriorMean,
        double? PosteriorSd
    );
}
