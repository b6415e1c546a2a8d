using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Computes <see cref="CatchEquation.SolveForF"/> for a block of particles. It makes a close guess at each F, which
/// <see cref="CatchSolver"/> refines.
/// </summary>
internal sealed class CatchKernel(Biology biology, MortalityGroups mortality)
{
    private readonly CatchSolver solver = new(mortality);

    /// <summary>The rough guess, each group's vulnerable biomass, and the solver's own rows.</summary>
    public int ScratchRows => 1 + mortality.Groups.Length + solver.ScratchRows;

    /// <param name="f">
    /// Zeros, which become each particle's F. One that cannot supply the landings gets an F above the year's highest,
    /// or in a forecast the highest itself.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveForF(
        FishingYear year,
        ParticleBlock block,
        in ScaledMortality scaled,
        Scratch scratch,
        Span<Vector<double>> f
    )
    {
        if (year.Landings == 0)
            return;

        var roughF = scratch.TakeZeroed();
        var vulnerable = scratch.TakeZeroed(mortality.Groups.Length);
        SumVulnerableBiomass(block, vulnerable, f.Length);
        GuessRoughly(year.Landings, vulnerable, roughF);

        // The rough guess is off by much the same factor as it was last year.
        var correction = block.State(StateLayout.GuessCorrection);
        var highestF = Vector.Create(year.HighestF);
        for (var v = 0; v < f.Length; v++)
            f[v] = Vector.Min(roughF[v] * correction[v], highestF);

        solver.Solve(vulnerable, year.Landings, year.HighestF, scaled, scratch, f);
        for (var v = 0; v < f.Length; v++)
        {
            if (year.IsForecast)
                f[v] = Vector.Min(f[v], highestF);
            correction[v] = f[v] / roughF[v];
        }
    }

    /// <summary>Adds N w s at the start of the year into a row for each group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumVulnerableBiomass(ParticleBlock block, Span<Vector<double>> vulnerable, int rowLength)
    {
        var classes = biology.Classes;
        for (var i = 0; i < classes.Length; i++)
        {
            var ofGroup = vulnerable.Row(mortality.GroupOfClass[i], rowLength);
            ofGroup.AddScaled(block.State(StateLayout.Numbers(i)), classes[i].VulnerableWeight);
        }
    }

    /// <summary>F is near L / (B - L / 2), where B is the vulnerable biomass. The guess is held to at most 2.</summary>
    /// <param name="roughF">Zeros, which become the guess.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GuessRoughly(double landings, Span<Vector<double>> vulnerable, Span<Vector<double>> roughF)
    {
        // The total is summed in the row that the guess then overwrites.
        var biomass = roughF;
        for (var g = 0; g < mortality.Groups.Length; g++)
            biomass.AddScaled(vulnerable.Row(g, biomass.Length), 1);

        var halfLandings = Vector.Create(landings / 2);
        for (var v = 0; v < roughF.Length; v++)
            roughF[v] = Vector.Create(landings) / Vector.Max(biomass[v] - halfLandings, halfLandings);
    }
}
