using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Mcmc;

/// <summary>Chains run side by side in rounds. Each round's length follows from the draws alone, so the run is reproducible.</summary>
internal sealed class ChainSet
{
    private const int SweepsBetweenReports = 16;

    private readonly IBayesianModel model;
    private readonly McmcSettings settings;
    private readonly Workers workers;
    private readonly Action<double, string> progress;
    private long sweeps;
    private int planned;

    public ChainSet(
        IBayesianModel model,
        McmcSettings settings,
        Seed seed,
        Workers workers,
        Action<double, string> progress
    )
    {
        (this.model, this.settings, this.workers, this.progress) = (model, settings, workers, progress);
        planned = settings.Draws;
        Samplers = workers.Map(settings.Chains, chain =>
        {
            var random = seed.For(chain).Open();
            var own = 0;
            var sampler = new Sampler(model.StartChain(random), model.Quantities.Count, random, () => Swept(++own));
            sampler.Warm(settings.Warmup);
            return sampler;
        });

        Mixing = Round();
        while (Shortfall() is > 1 and var factor && planned < settings.MostDraws)
        {
            planned = (int)Math.Min(settings.MostDraws, planned * Math.Clamp(1.2 * factor, 1.3, 4));
            Mixing = Round();
        }
    }

    public Sampler[] Samplers { get; }

    /// <summary>By quantity.</summary>
    public Mixing[] Mixing { get; }

    public IReadOnlyList<IReadOnlyList<double[]>> Draws => [.. Samplers.Select(sampler => sampler.Draws)];

    /// <summary>About how many times as long the chains must be to meet the targets. R-hat less 1 falls as 1 / n.</summary>
    public double Shortfall() =>
        Mixing.Max(mixing =>
            double.MaxNumber(
                0,
                double.MaxNumber(
                    (settings.TargetEss ?? 0) / mixing.LeastEss,
                    (mixing.Rhat - 1) / ((settings.TargetRhat ?? double.PositiveInfinity) - 1)
                )
            )
        );

    private Mixing[] Round()
    {
        workers.For(Samplers.Length, chain => Samplers[chain].Extend(planned, settings.Thin));
        var meter = new MixingMeter(Samplers.Length, planned);
        return workers.Map(model.Quantities.Count, quantity =>
        {
            double[][] chains = [.. Samplers.Select(sampler => sampler.Column(quantity))];
            return chains.All(chain => Array.TrueForAll(chain, double.IsFinite))
                ? meter.Measure(chains)
                : throw new ArithmeticException(
                    $"The model gave '{model.Quantities[quantity].Name}' a value that is infinite or not a number."
                );
        });
    }

    private void Swept(int own)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        if (own % SweepsBetweenReports == 0)
        {
            var total = settings.Chains * (settings.Warmup + (double)planned * settings.Thin);
            progress(
                Interlocked.Add(ref sweeps, SweepsBetweenReports) / total,
                own <= settings.Warmup ? "warming up" : $"sampling {Words.Count(planned, "draw")} a chain"
            );
        }
    }
}
