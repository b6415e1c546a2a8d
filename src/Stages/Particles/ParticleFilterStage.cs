using System.ComponentModel;
using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Particles;

internal sealed record ParticleFilterSettings
{
    [Description("How many particles to draw from the priors.")]
    [Limits(AtLeast = 10)]
    public int Particles { get; init; } = 50_000;

    [Description(
        "Multinomial resamples after every step, as published. Systematic waits until the ESS halves, and adds far less noise."
    )]
    public Resampling Resampling { get; init; } = Resampling.Systematic;

    [Description("How many of the final particles, evenly spaced, are traced back and summarised.")]
    [Limits(AtLeast = 10)]
    public int Draws { get; init; } = 4000;
}

internal sealed class ParticleFilterStage : Stage<ParticleFilterSettings>
{
    /// <summary>With fewer effective starting draws, a mean's Monte Carlo error is over 5% of the posterior sd, and intervals are worse.</summary>
    private const double CollapsedBelow = 400;

    public override StageInfo Info { get; } =
        new(
            "particle-filter",
            "The bootstrap particle filter. Each particle keeps the parameters that it drew, so on a long series few starting draws survive."
        )
        {
            Inputs = [Port.Model<IParticleModel>("model", "The model to filter.")],
            Outputs =
            [
                .. PathSample.Outputs,
                new(
                    "filter",
                    "At each step: the weights' ESS, the starting draws that survive, and the log likelihood's share."
                ),
            ],
            IsRandom = true,
        };

    protected override void Check(ParticleFilterSettings settings, IStageInputs inputs)
    {
        var system = inputs.Model<IParticleModel>("model").System;
        MemoryBudget.CheckParticles(system, settings.Particles, filters: 1);
        MemoryBudget.CheckPaths(system, Math.Min(settings.Draws, settings.Particles), "draws");
    }

    protected override void Run(ParticleFilterSettings settings, IStageContext context)
    {
        var model = context.Model<IParticleModel>("model");
        var filter = new ParticleFilter(model.System, settings.Particles, settings.Resampling);
        var run = filter.Run(
            (random, values) =>
            {
                for (var i = 0; i < values.Length; i++)
                    values[i] = model.Parameters[i].Prior.Quantile(random.NextUniform());
            },
            context.Seed,
            context.Workers,
            done =>
                context.Progress(
                    (double)done / model.System.StepCount,
                    $"{model.StepName} {model.FirstStep + done - 1}"
                )
        );
        if (run.DiedOut)
            throw new InputException(
                null,
                $"{model.ExplainExtinction(run.Steps.Count)} If all is right, raise 'particles'."
            );

        var paths = filter.Paths(Math.Min(settings.Draws, settings.Particles));
        var families = new WeightedSample(
            [.. paths.Select(_ => 1.0 / paths.Length)],
            [.. paths.Select(path => path.Founder)]
        );
        new PathSample(model, DescribedPath.Of(model, paths, context.Workers), families).Publish(
            context,
            [.. Enumerable.Range(0, paths.Length)]
        );

        var health = run.Steps.Select(
            (step, i) => new HealthRow(model.FirstStep + i, step.EffectiveSize, step.Survivors, step.LogLikelihood)
        );
        context.Write("filter", Table.From(health).Rename("step", model.StepName));
        context.Draw(
            new Figure(
                "collapse",
                "The filter's effective sample size at each step, and how many of its starting draws still have descendants.",
                [
                    new Panel(
                        new Axis(model.StepName),
                        new Axis("Particles") { IsLog = true },
                        [
                            new Line([.. health.Select(row => new Point(row.Step, row.Ess))]) { Label = "ESS" },
                            new Line([.. health.Select(row => new Point(row.Step, row.Survivors))])
                            {
                                Label = "Starting draws",
                            },
                        ]
                    ),
                ]
            )
        );
        if (families.EffectiveSize >= CollapsedBelow)
        {
            StandardTables.DrawModel(context, model);
        }
        else
        {
            context.Report(
                Finding.Warning(
                    "filter-collapse",
                    $"only {Words.Count(run.Steps[^1].Survivors)} of {Words.Count(settings.Particles)} starting particles survive, "
                        + $"worth {Words.Number(families.EffectiveSize, 2)} independent draws, so these estimates are too noisy to rely on. Use 'particle-posterior'."
                )
            );
        }
    }

    private sealed record HealthRow(int Step, double Ess, int Survivors, double LogLikelihood);
}
