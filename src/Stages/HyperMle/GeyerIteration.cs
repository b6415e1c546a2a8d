using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Stages.Mcmc;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

/// <summary>Where Geyer's iteration ended.</summary>
/// <param name="Rounds">A row for each round and hyperparameter.</param>
/// <param name="Step">The last round's step, which ends at the estimate.</param>
/// <param name="Chains">The last round's sample.</param>
/// <param name="Jackknife">Null if there are too few groups for one.</param>
internal sealed record HyperFit(
    IHierarchicalModel Model,
    IReadOnlyList<RoundRow> Rounds,
    GeyerStep Step,
    ChainSet Chains,
    Jackknife? Jackknife
)
{
    /// <summary>The estimates of the model's hyperparameters.</summary>
    public double[] Estimates => Step.Coordinates.ToValues(Step.Omega);
}

/// <summary>A row of the table <c>rounds</c>.</summary>
/// <param name="Psi">The value at which the round's sample was drawn.</param>
/// <param name="Omega">The estimate from that sample.</param>
internal sealed record RoundRow(
    int Round,
    string Parameter,
    double Psi,
    double Omega,
    double Mcse,
    double LogLikelihoodGain,
    double LeastEss,
    bool CutShort
);

/// <summary>
/// Geyer's iteration. Each round samples the groups' posterior with the hyperparameters held at psi, and finds the
/// best hyperparameters, omega, by reweighting that sample. Omega is the next round's psi, until the two agree.
/// </summary>
internal static class GeyerIteration
{
    /// <param name="start">The hyperparameters' values in the first round.</param>
    public static HyperFit Run(
        IHierarchicalModel model,
        double[] start,
        HyperMleSettings settings,
        IStageContext context
    )
    {
        var coordinates = new Coordinates(model.Hyperparameters);
        var psi = coordinates.Box.Clamp(coordinates.ToPoint(start));
        var rounds = new List<RoundRow>();
        for (var round = 1; ; round++)
        {
            var activity = $"round {round}";
            var sampling = new Sampling(settings, context.Workers, share => context.Progress(share, activity));
            var (chains, step) = Round(model, coordinates, psi, context.Seed.For(round), sampling);
            rounds.AddRange(RowsOf(round, step, model));

            if (step.HasSettled || round == settings.MaxRounds)
            {
                var hasEnoughGroups = model.Members.Count >= Jackknife.FewestGroups;
                var jackknife = hasEnoughGroups ? Jackknife.Of(step, context.Workers) : null;
                return new HyperFit(model, rounds, step, chains, jackknife);
            }

            psi = step.Omega;
        }
    }

    /// <summary>
    /// The estimates from the first round that reaches a peak, or null if none does. Further rounds would only reduce a
    /// Monte Carlo error that is already far below the scatter of a bootstrap's replicates.
    /// </summary>
    public static double[]? FirstPeak(
        IHierarchicalModel model,
        double[] start,
        HyperMleSettings settings,
        Seed seed,
        Workers workers
    )
    {
        var coordinates = new Coordinates(model.Hyperparameters);
        var psi = coordinates.Box.Clamp(coordinates.ToPoint(start));
        var sampling = new Sampling(settings, workers, Progress: _ => { });
        for (var round = 1; round <= settings.MaxRounds; round++)
        {
            var (_, step) = Round(model, coordinates, psi, seed.For(round), sampling);
            if (!step.IsCutShort)
                return coordinates.ToValues(step.Omega);

            psi = step.Omega;
        }

        return null;
    }

    private static (ChainSet Chains, GeyerStep Step) Round(
        IHierarchicalModel model,
        Coordinates coordinates,
        double[] psi,
        Seed seed,
        Sampling sampling
    )
    {
        var posterior = model.Given(coordinates.ToValues(psi));
        var settings = sampling.Settings.ToMcmcSettings();
        var chains = ChainSet.Run(posterior, settings, seed, sampling.Workers, (share, _) => sampling.Progress(share));
        var objective = new ImportanceObjective(model, coordinates, psi, chains.PooledDraws(), sampling.Workers);
        return (chains, new GeyerStep(objective, coordinates, psi));
    }

    private static IEnumerable<RoundRow> RowsOf(int round, GeyerStep step, IHierarchicalModel model)
    {
        for (var i = 0; i < model.Hyperparameters.Count; i++)
        {
            yield return new RoundRow(
                Round: round,
                Parameter: model.Hyperparameters[i].Quantity.Name,
                Psi: step.Coordinates.ToValue(i, step.Psi[i]),
                Omega: step.Coordinates.ToValue(i, step.Omega[i]),
                Mcse: step.ErrorOfValue(i, step.MonteCarloErrors[i]),
                LogLikelihoodGain: step.LogLikelihoodGain,
                LeastEss: step.LeastEss,
                CutShort: step.IsCutShort
            );
        }
    }

    /// <summary>What a round needs to draw its sample.</summary>
    private sealed record Sampling(HyperMleSettings Settings, Workers Workers, Action<double> Progress);
}
