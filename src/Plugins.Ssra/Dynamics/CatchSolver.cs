using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>
/// Solves Baranov's equation, L = sum N w (F s / Z)(1 - exp(-Z)) with Z = M + F s, for each lane's F by Newton's method.
/// Landings are concave in F, so no Newton step ends above the root: one that passes the highest F proves that the
/// landings cannot be taken.
/// </summary>
internal sealed class CatchSolver(MortalityGroups mortality)
{
    /// <summary>F's relative error. With no selectivity above 1, the error left by a small step is under half its square.</summary>
    private const double Tolerance = 1e-9;

    private const int MostSteps = 100;

    public int ScratchRows => 1 + mortality.Selectivities.Length;

    /// <param name="vulnerable">Sum of N w s, a row for each group.</param>
    /// <param name="f">A first guess, replaced by the root, or by a value above <paramref name="highest"/> if it has none below.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(
        ReadOnlySpan<Vector<double>> vulnerable,
        double landings,
        double highest,
        in NaturalDeaths natural,
        Scratch scratch,
        Span<Vector<double>> f
    )
    {
        var moving = MemoryMarshal.Cast<Vector<double>, Vector<long>>(scratch.Take());
        var escaping = scratch.Take(mortality.Selectivities.Length);
        moving.Fill(Vector<long>.AllBitsSet);
        for (var pass = 0; pass < MostSteps; pass++)
        {
            // Whole passes keep neighbouring vectors independent, so the processor overlaps their work.
            var anyMoving = Vector<long>.Zero;
            for (var v = 0; v < f.Length; v++)
            {
                if (moving[v] != Vector<long>.Zero)
                    Escapement(
                        f[v],
                        escaping.Slice(v * mortality.Selectivities.Length, mortality.Selectivities.Length)
                    );
            }

            for (var v = 0; v < f.Length; v++)
            {
                if (moving[v] == Vector<long>.Zero)
                    continue;

                var step = NewtonStep(
                    f[v],
                    landings,
                    vulnerable[v..],
                    f.Length,
                    natural,
                    v,
                    escaping[(v * mortality.Selectivities.Length)..]
                );
                var next = f[v] + step;

                // An extinct stock gives 0/0, and is treated as needing too high an F.
                var feasible = Vector.LessThanOrEqual(next, Vector.Create(highest));
                next = Vector.ConditionalSelect(
                    feasible,
                    Vector.Max(next, Vector<double>.Zero),
                    Vector.Create(2 * highest)
                );
                f[v] = Vector.ConditionalSelect(moving[v], next, f[v]);
                moving[v] &= feasible & Vector.GreaterThan(step * step, next * (2 * Tolerance));
                anyMoving |= moving[v];
            }

            if (anyMoving == Vector<long>.Zero)
                return;
        }

        throw new ArithmeticException("The catch equation did not converge.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Escapement(Vector<double> f, Span<Vector<double>> bySelectivity)
    {
        var selectivities = mortality.Selectivities;
        for (var i = 0; i < selectivities.Length; i++)
            bySelectivity[i] = Portable.Exp(f * -selectivities[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> NewtonStep(
        Vector<double> f,
        double landings,
        ReadOnlySpan<Vector<double>> vulnerable,
        int stride,
        in NaturalDeaths natural,
        int v,
        ReadOnlySpan<Vector<double>> escaping
    )
    {
        // Landings are F times the year's mean vulnerable biomass, B(F).
        var groups = mortality.Groups;
        var mean = Vector<double>.Zero;
        var meanSlope = Vector<double>.Zero;
        for (var g = 0; g < groups.Length; g++)
        {
            ref readonly var group = ref groups[g];
            var (rate, naturalSurvival) = (Vector.Create(group.NaturalMortality), Vector.Create(group.NaturalSurvival));
            if (natural.IsScaled)
                (rate, naturalSurvival) = (rate * natural.Scale[v], natural.Half(g)[v] * natural.Half(g)[v]);
            var survival = escaping[group.SelectivityIndex] * naturalSurvival;
            var overZ = Vector<double>.One / (f * group.Selectivity + rate);
            var timeAlive = (Vector<double>.One - survival) * overZ;
            var biomass = vulnerable[g * stride];
            mean += biomass * timeAlive;
            meanSlope += biomass * group.Selectivity * overZ * (survival - timeAlive);
        }

        return (Vector.Create(landings) - f * mean) / (mean + f * meanSlope);
    }
}
