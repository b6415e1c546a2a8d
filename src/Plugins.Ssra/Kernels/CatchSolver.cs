using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Solves the <see cref="CatchEquation"/> for each lane's F by Newton's method. Landings are concave in F, so no
/// Newton step ends above the root. A step that passes the highest F thus proves that the landings cannot be taken.
/// </summary>
internal sealed class CatchSolver(MortalityGroups mortality)
{
    /// <summary>
    /// The relative error allowed in F. With no selectivity above 1, the error left after a small step is under half
    /// of that step's square.
    /// </summary>
    private const double Tolerance = 1e-9;

    /// <summary>Newton's method needs only a few steps here, so reaching this many is a fault.</summary>
    private const int MostSteps = 100;

    /// <summary>The mask of unsolved lanes, and exp(-F s) for each selectivity.</summary>
    public int ScratchRows => 1 + mortality.Selectivities.Length;

    /// <param name="vulnerable">The sum of N w s, in a row for each group.</param>
    /// <param name="f">A first guess. It becomes the root, or twice the highest F if no root lies below that.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(
        ReadOnlySpan<Vector<double>> vulnerable,
        double landings,
        double highestF,
        in ScaledMortality scaled,
        Scratch scratch,
        Span<Vector<double>> f
    )
    {
        // A solved lane stops moving, so that its answer does not depend on the other lanes of its vector.
        var unsolved = MemoryMarshal.Cast<Vector<double>, Vector<long>>(scratch.Take());
        unsolved.Fill(Vector<long>.AllBitsSet);

        // This holds each vector's selectivities side by side.
        var selectivities = mortality.Selectivities.Length;
        var fishingSurvival = scratch.Take(selectivities);
        for (var pass = 0; pass < MostSteps; pass++)
        {
            // Whole passes keep neighbouring vectors independent, so the processor overlaps their work.
            for (var v = 0; v < f.Length; v++)
            {
                if (unsolved[v] != Vector<long>.Zero)
                    FishingSurvival(f[v], fishingSurvival.Slice(v * selectivities, selectivities));
            }

            var anyUnsolved = Vector<long>.Zero;
            for (var v = 0; v < f.Length; v++)
            {
                if (unsolved[v] == Vector<long>.Zero)
                    continue;

                var ownSurvival = fishingSurvival[(v * selectivities)..];
                var step = NewtonStep(f[v], landings, vulnerable[v..], f.Length, scaled, v, ownSurvival);
                TakeStep(step, highestF, ref f[v], ref unsolved[v]);
                anyUnsolved |= unsolved[v];
            }

            if (anyUnsolved == Vector<long>.Zero)
                return;
        }

        throw new ArithmeticException("The catch equation did not converge.");
    }

    /// <summary>Moves the unsolved lanes, and marks as solved those that have converged or have no root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeStep(Vector<double> step, double highestF, ref Vector<double> f, ref Vector<long> unsolved)
    {
        var stepped = f + step;

        // An extinct stock gives 0 / 0, which fails this test and so counts as needing too high an F.
        var isFeasible = Vector.LessThanOrEqual(stepped, Vector.Create(highestF));
        var tooHigh = Vector.Create(2 * highestF);
        var next = Vector.ConditionalSelect(isFeasible, Vector.Max(stepped, Vector<double>.Zero), tooHigh);
        f = Vector.ConditionalSelect(unsolved, next, f);
        unsolved &= isFeasible & Vector.GreaterThan(step * step, next * (2 * Tolerance));
    }

    /// <summary>exp(-F s) for each selectivity: the share that would survive if fishing alone killed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FishingSurvival(Vector<double> f, Span<Vector<double>> bySelectivity)
    {
        var selectivities = mortality.Selectivities;
        for (var i = 0; i < selectivities.Length; i++)
            bySelectivity[i] = Portable.Exp(f * -selectivities[i]);
    }

    /// <summary>
    /// The change in F for one vector. <see cref="CatchEquation.Landings"/> is F B(F), where B is the year's mean
    /// vulnerable biomass, the sum of N w s (1 - exp(-Z)) / Z. So its slope is B + F B'.
    /// </summary>
    /// <param name="vulnerable">The groups' rows, from this vector on.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> NewtonStep(
        Vector<double> f,
        double landings,
        ReadOnlySpan<Vector<double>> vulnerable,
        int rowLength,
        in ScaledMortality scaled,
        int v,
        ReadOnlySpan<Vector<double>> fishingSurvival
    )
    {
        var groups = mortality.Groups;
        var meanBiomass = Vector<double>.Zero;
        var meanBiomassSlope = Vector<double>.Zero;
        for (var g = 0; g < groups.Length; g++)
        {
            ref readonly var group = ref groups[g];
            var naturalMortality = Vector.Create(group.NaturalMortality);
            var naturalSurvival = Vector.Create(group.NaturalSurvival);
            if (scaled.IsScaled)
            {
                var halfYearSurvival = scaled.HalfYearSurvival(g)[v];
                naturalMortality *= scaled.Scale[v];
                naturalSurvival = halfYearSurvival * halfYearSurvival;
            }

            var survival = fishingSurvival[group.SelectivityIndex] * naturalSurvival;
            var inverseZ = Vector<double>.One / (f * group.Selectivity + naturalMortality);
            var meanShareAlive = (Vector<double>.One - survival) * inverseZ;
            var biomass = vulnerable[g * rowLength];
            meanBiomass += biomass * meanShareAlive;
            meanBiomassSlope += biomass * group.Selectivity * inverseZ * (survival - meanShareAlive);
        }

        return (Vector.Create(landings) - f * meanBiomass) / (meanBiomass + f * meanBiomassSlope);
    }
}
