using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Computes <see cref="FishPopulation.Survive"/> for a block of particles. It applies mortality in two halves, and
/// between them sums the <see cref="AbundanceIndex.VulnerableBiomass"/>, which thus costs almost nothing.
/// </summary>
internal sealed class SurvivalKernel(Biology biology, MortalityGroups mortality)
{
    /// <param name="vulnerableBiomass">Zeros, which become the vulnerable biomass at mid-year.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survive(
        ParticleBlock block,
        in ScaledMortality scaled,
        Scratch scratch,
        ReadOnlySpan<Vector<double>> f,
        Span<Vector<double>> vulnerableBiomass
    )
    {
        var bySelectivity = scratch.Take(mortality.Selectivities.Length);
        HalfYearFishingSurvival(f, bySelectivity);

        // The oldest go first, so that each row has been emptied when its younger fish arrive.
        for (var i = biology.Classes.Length - 1; i >= 0; i--)
        {
            var groupIndex = mortality.GroupOfClass[i];
            var group = mortality.Groups[groupIndex];
            var knownNaturalHalf = Vector.Create(Math.Sqrt(group.NaturalSurvival));
            var scaledNaturalHalf = scaled.IsScaled ? scaled.HalfYearSurvival(groupIndex) : [];
            var vulnerableWeight = Vector.Create(biology.Classes[i].VulnerableWeight);

            // Equal lengths let the compiler drop the loop's bounds checks. For a plus group, 'older' is 'numbers'.
            var numbers = block.State(StateLayout.Numbers(i));
            var older = block.State(StateLayout.Numbers(biology.NextClass(i)))[..numbers.Length];
            var fishingHalf = bySelectivity.Row(group.SelectivityIndex, numbers.Length);
            var biomass = vulnerableBiomass[..numbers.Length];
            for (var v = 0; v < numbers.Length; v++)
            {
                var naturalHalf = v < scaledNaturalHalf.Length ? scaledNaturalHalf[v] : knownNaturalHalf;
                var halfYearSurvival = fishingHalf[v] * naturalHalf;
                var midYear = numbers[v] * halfYearSurvival;
                biomass[v] += midYear * vulnerableWeight;
                numbers[v] = Vector<double>.Zero;
                older[v] += midYear * halfYearSurvival;
            }
        }
    }

    /// <summary>exp(-F s / 2), in a row for each selectivity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HalfYearFishingSurvival(ReadOnlySpan<Vector<double>> f, Span<Vector<double>> bySelectivity)
    {
        var selectivities = mortality.Selectivities;
        for (var s = 0; s < selectivities.Length; s++)
        {
            for (var v = 0; v < f.Length; v++)
                bySelectivity[s * f.Length + v] = Portable.Exp(f[v] * (-0.5 * selectivities[s]));
        }
    }
}
