using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>What follows from one draw of the parameters, before any year passes.</summary>
internal sealed class Productivity
{
    private readonly double initialDepletion;
    private readonly double highestF;

    public Productivity(Stock stock, ReadOnlySpan<double> parameters)
    {
        var layout = stock.Layout;
        (R0, SigmaR, highestF) = (parameters[Layout.R0], parameters[Layout.SigmaR], stock.Settings.MaxF);
        Biology = layout.MortalityScale is { } scale
            ? stock.Biology.WithMortalityTimes(parameters[scale])
            : stock.Biology;
        initialDepletion = layout.InitialDepletion is { } start ? parameters[start] : 1;
        Recruitment = new Recruitment(parameters[Layout.Steepness]);
        if (stock.Depensation is { } prior)
        {
            // The prior is cut to the range that this steepness allows, so the prior of steepness stays as it was given.
            var most = Recruitment.MostQ;
            Q = Math.Clamp(
                prior.Known ?? prior.Quantile(parameters[layout.QQuantile!.Value] * prior.Cdf(most)),
                1e-6,
                most
            );
            Recruitment = Recruitment.Having(Q);
        }
    }

    public double R0 { get; }

    public double SigmaR { get; }

    public double Q { get; } = 1;

    public Biology Biology { get; }

    public Recruitment Recruitment { get; }

    public double UnfishedSpawners => R0 * Biology.UnfishedSpawnersPerRecruit;

    public double InitialSpawners => initialDepletion * UnfishedSpawners;

    /// <summary>The first year's survivors, in equilibrium at the initial depletion. Where no F holds the stock there, the nearest is scaled to it.</summary>
    public double[] InitialNumbers()
    {
        var spr = initialDepletion / Recruitment.Recruits(initialDepletion);
        var f =
            initialDepletion == 1
                ? 0
                : LineSearch.Root(
                    trial => Biology.At(trial).Spawners / Biology.UnfishedSpawnersPerRecruit - spr,
                    0,
                    highestF
                );
        var recruits = InitialSpawners / Biology.At(f).Spawners;
        return Array.ConvertAll(Biology.Survivors(f), survivors => survivors * recruits);
    }
}
