using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Computes <see cref="ParticleWeight.Log"/> for a block of particles, whose log weights already hold the surveys'
/// log likelihoods.
/// </summary>
internal sealed class WeightKernel(double mStar)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(
        FishingYear year,
        ParticleBlock block,
        in ScaledMortality scaled,
        Scratch scratch,
        ReadOnlySpan<Vector<double>> f,
        ReadOnlySpan<Vector<double>> vulnerableBiomass
    )
    {
        if (year.TotalMortality is { } observed)
            WeighMortality(observed, block, scaled, f, scratch.Take());
        RuleOutImpossible(year, f, vulnerableBiomass, block.LogWeight);
    }

    /// <summary>Computes <see cref="ParticleWeight.IsPossible"/>. A log weight that is NaN is ruled out too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RuleOutImpossible(
        FishingYear year,
        ReadOnlySpan<Vector<double>> f,
        ReadOnlySpan<Vector<double>> vulnerableBiomass,
        Span<Vector<double>> logWeight
    )
    {
        var lowestF = Vector.Create(year.LowestF);
        var highestF = Vector.Create(year.HighestF);
        var noWeight = Vector.Create(double.NegativeInfinity);
        for (var v = 0; v < f.Length; v++)
        {
            var isPossible =
                Vector.GreaterThanOrEqual(f[v], lowestF)
                & Vector.LessThanOrEqual(f[v], highestF)
                & Vector.GreaterThan(vulnerableBiomass[v], Vector<double>.Zero)
                & Vector.GreaterThan(logWeight[v], noWeight);
            logWeight[v] = Vector.ConditionalSelect(isPossible, logWeight[v], noWeight);
        }
    }

    /// <summary>Computes the <see cref="MortalityLikelihood"/>, and adds it to the log weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighMortality(
        Observation observed,
        ParticleBlock block,
        in ScaledMortality scaled,
        ReadOnlySpan<Vector<double>> f,
        Span<Vector<double>> predictedZ
    )
    {
        var logWeight = block.LogWeight;
        var variance = Vector.Create(observed.Se * observed.Se);
        for (var v = 0; v < f.Length; v++)
        {
            predictedZ[v] = f[v] + scaled.ScaleOrOne(v) * mStar;
            logWeight[v] += VectorNormal.LogDensity(predictedZ[v] - Vector.Create(observed.Value), variance);
        }

        block.Record(SeriesRow.Z, predictedZ);
    }
}
