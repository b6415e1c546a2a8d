using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Calibration;

internal sealed class CalibrateStage : Stage<CalibrateSettings>
{
    private const int MostAttempts = 2000;

    /// <summary>The chance that a sound method is named, over all its tests together.</summary>
    private const double FalseAlarms = 0.01;

    public override StageInfo Info { get; } =
        new(
            "calibrate",
            "Simulates data from known parameters and fits them again, to see whether intervals can be trusted."
        )
        {
            Inputs = [Port.Model<ISimulatingModel>("model", "What simulates the data.")],
            Outputs =
            [
                new(
                    "calibration",
                    "For each method and quantity: the coverage of its 95% intervals, tests of that and of the ranks' uniformity, and its bias."
                )
                {
                    ShownIn = Section.Estimates,
                },
                new("estimates", "coverage[METHOD,QUANTITY] and bias[METHOD,QUANTITY], with their Monte Carlo errors."),
                new("replicates", "Each truth beside its estimate, interval and rank, and the fit's own warnings."),
            ],
            IsRandom = true,
        };

    protected override void Check(CalibrateSettings settings, IStageInputs inputs)
    {
        var example = Simulate(inputs.Model<ISimulatingModel>("model"), new Seed(0));
        if (!settings.Methods.Any() && example.OwnMethods.Count == 0)
            throw new InputException(
                null,
                "no method of fitting is named. Set 'mcmc', 'mle' or 'particle_posterior', if only to {}."
            );
        InputException.ThrowIfAny(
            settings
                .Methods.Where(method => !method.Suits(example.Model))
                .Select(method => new InputProblem(
                    Place.InSetting(method.Name),
                    $"'{method.Stage.Info.Name}' cannot fit this model. Remove the setting."
                ))
        );
    }

    protected override void Run(CalibrateSettings settings, IStageContext context)
    {
        var (model, done) = (context.Model<ISimulatingModel>("model"), 0);
        var trials = context
            .Workers.Map(settings.Replicates, i =>
            {
                List<Trial> own = [.. Trials(Simulate(model, context.Seed.For("data").For(i)), i, settings, context)];
                context.Progress((double)Interlocked.Increment(ref done) / settings.Replicates, $"replicate {done}");
                return own;
            })
            .SelectMany(own => own)
            .GroupBy(trial => (trial.Method, trial.Parameter))
            .Where(same => same.Any(trial => trial.Estimate is not null))
            .Select(same => same.ToList())
            .ToList();
        if (trials.Count == 0)
            throw new InputException(
                null,
                "no replicate could be fitted. Check the simulator's settings, and raise the method's effort."
            );

        var scores = trials.ConvertAll(Score.Of);
        context.Write("calibration", Table.From(scores));
        context.Write("estimates", Table.From(scores.SelectMany(Estimates)));
        context.Write("replicates", Table.From(trials.SelectMany(same => same)));
        context.Draw(Coverage(scores));
        context.Draw(
            new Figure(
                "ranks",
                "Where the truth ranks among the posterior's draws. A sound method is level. A U means intervals too narrow, a hump too wide, and a slope means bias.",
                [.. trials.Where(same => same.Exists(trial => trial.Rank is not null)).Select(Ranks)]
            )
        );
        context.Conclude(
            [.. scores.GroupBy(score => score.Method).Select(method => Verdict(settings, [.. method], context.Report))],
            []
        );
    }

    private static Replicate Simulate(ISimulatingModel model, Seed seed) =>
        Enumerable
            .Range(0, MostAttempts)
            .Select(attempt => model.Simulate(seed.For(attempt)))
            .FirstOrDefault(replicate => replicate is not null)
        ?? throw new InputException(
            null,
            $"{Words.Count(MostAttempts)} draws from the priors were all impossible. Calibration needs proper priors that give plausible data, so narrow them."
        );

    private static IEnumerable<Trial> Trials(
        Replicate replicate,
        int index,
        CalibrateSettings settings,
        IStageContext context
    )
    {
        var fits = settings
            .Methods.Select(method =>
                (method.Name, Fit: method.Fit(replicate, SeedOf(method.Name), context.Workers.Alone))
            )
            .Concat(
                replicate.OwnMethods.Select(own =>
                    (
                        Name: own.Key,
                        Fit: (
                            own.Value(SeedOf(own.Key)).ToDictionary(draws => draws.Key, draws => Guess.Of(draws.Value)),
                            (IReadOnlyList<Finding>)[]
                        )
                    )
                )
            );
        foreach (var (name, (guesses, findings)) in fits)
        {
            var codes = string.Join(
                ' ',
                findings.Where(finding => finding.Severity != Severity.Note).Select(finding => finding.Code).Distinct()
            );
            var ties = SeedOf(name).For("ties").Open();
            foreach (var truth in replicate.Truth)
                yield return Trial.Of(
                    name,
                    truth,
                    index,
                    guesses.GetValueOrDefault(truth.Key),
                    codes.Length > 0 ? codes : null,
                    ties
                );
        }

        Seed SeedOf(string method) => context.Seed.For("fit").For(method).For(index);
    }

    private static string Verdict(CalibrateSettings settings, Score[] scores, Action<Finding> report)
    {
        var (method, level) = (scores[0].Method, FalseAlarms / scores.Sum(score => score.RankP is null ? 1 : 2));
        var faults = scores
            .Where(score => score.CoverageP < level || score.RankP < level)
            .Select(score =>
                $"{score.Parameter} ({(score.CoverageP < level ? $"covers {Words.Percent(score.Coverage)}" : "ranks not uniform")})"
            )
            .ToList();
        if (faults.Count > 0)
            report(
                new Finding(
                    settings.Gate ? Severity.Failure : Severity.Warning,
                    "miscalibrated",
                    $"the intervals of {method} are not what they claim for {Words.List(faults)}. The table 'calibration' has the tests."
                )
            );
        if (
            scores
                .Where(score => score.Intervals < 0.9 * score.Replicates)
                .Select(score => $"{score.Parameter} ({score.Replicates - score.Intervals} times)")
                .ToList() is
            { Count: > 0 } lacking
        )
            report(
                Finding.Warning(
                    "no-interval",
                    $"{method} often gave no interval for {Words.List(lacking)}. Coverage counts only those that it gave."
                )
            );

        var spread = 1.96 * Math.Sqrt(Score.Nominal * (1 - Score.Nominal) / settings.Replicates);
        return $"In {Words.Count(settings.Replicates, "simulated replicate")}, the 95% intervals of {method} held the truth from {Words.Percent(scores.Min(score => score.Coverage))} to "
            + $"{Words.Percent(scores.Max(score => score.Coverage))} of the time, where chance allows each about {100 * spread:0} points either way. "
            + (faults.Count > 0 ? "It is NOT calibrated." : "No test finds a fault.");
    }

    private static IEnumerable<Estimate> Estimates(Score score) =>
        [
            new()
            {
                Parameter = $"coverage[{score.Method},{score.Parameter}]",
                Value = score.Coverage,
                Mcse = Math.Sqrt(
                    Math.Max(1.0 / score.Intervals, score.Coverage * (1 - score.Coverage)) / score.Intervals
                ),
            },
            new()
            {
                Parameter = $"bias[{score.Method},{score.Parameter}]",
                Value = score.Bias,
                Mcse = score.BiasSe,
            },
        ];

    private static Figure Coverage(List<Score> scores) =>
        new(
            "coverage",
            "How often the 95% intervals held the truth, with two binomial standard errors.",
            [
                .. scores
                    .GroupBy(score => score.Method)
                    .Select(method => new Panel(
                        new Axis("Coverage") { Max = 1.01 },
                        new Axis("Quantity") { Categories = [.. method.Select(score => score.Parameter)] },
                        [
                            new Rule(X: Score.Nominal),
                            new Dots([
                                .. method.Select(
                                    (score, row) =>
                                        2 * Estimates(score).First().Mcse is var error
                                            ? Point.Of(
                                                score.Coverage,
                                                row,
                                                score.Coverage - error,
                                                score.Coverage + error
                                            )
                                            : default
                                ),
                            ]),
                        ]
                    )
                    {
                        Title = method.Key,
                    }),
            ]
        );

    private static Panel Ranks(List<Trial> trials)
    {
        var counts = Score.Histogram(trials);
        return new Panel(
            new Axis("Rank, as a share"),
            new Axis("Replicates") { Min = 0 },
            [
                new Bars(
                    [.. counts.Select((count, bin) => new Point((bin + 0.5) / Score.Bins, count))],
                    1.0 / Score.Bins
                ),
                new Rule(Y: counts.Average()),
            ]
        )
        {
            Title = $"{trials[0].Method}: {trials[0].Parameter}",
        };
    }
}
