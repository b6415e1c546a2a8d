using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>Computes <see cref="FishPopulation.Recruit"/> for a block of particles.</summary>
internal sealed class RecruitKernel(Stock stock, StateLayout state)
{
    /// <summary>The spawners, the recruits and their deviations.</summary>
    public const int ScratchRows = 3;

    private readonly Biology biology = stock.Biology;
    private readonly int lag = stock.Settings.RecruitmentLag;
    private readonly double correctionShare = RecruitmentDeviation.CorrectionShare(stock.Settings.BiasCorrection);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Recruit(FishingYear year, ParticleBlock block, Scratch scratch)
    {
        var spawners = scratch.TakeZeroed();
        var recruits = scratch.Take();
        var logDeviation = scratch.TakeZeroed();
        for (var female = 0; female < biology.Ages; female++)
            spawners.AddScaled(block.State(StateLayout.Numbers(female)), biology.Classes[female].SpawningOutput);

        var parents = lag == 0 ? spawners : block.State(state.PastSpawners(lag));
        ExpectRecruits(block, parents, recruits);
        if (year.HasDeviation)
            Deviate(block, recruits, logDeviation);

        for (var sex = 0; sex < biology.Sexes; sex++)
            block.State(StateLayout.Numbers(biology.YoungestClass(sex))).AddScaled(recruits, biology.ShareOfEachSex);
        if (lag > 0)
        {
            spawners.AddScaled(recruits, biology.SpawningOutputOfRecruit);
            RememberSpawners(block, spawners);
        }

        block.Record(SeriesRow.Ssb, spawners);
        block.Record(SeriesRow.Recruits, recruits);
        block.Record(SeriesRow.LogDeviation, logDeviation);
    }

    /// <summary>Computes <see cref="Productivity.ExpectedRecruits"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExpectRecruits(
        ParticleBlock block,
        ReadOnlySpan<Vector<double>> parents,
        Span<Vector<double>> recruits
    )
    {
        var r0 = block.Parameter(ParameterLayout.R0);
        var steepness = block.Parameter(ParameterLayout.Steepness);
        var ownUnfished = state.UnfishedSpawners is { } unfishedRow ? block.State(unfishedRow) : [];
        var power = state.Power is { } powerRow ? block.State(powerRow) : [];
        for (var v = 0; v < recruits.Length; v++)
        {
            var unfished = ownUnfished.IsEmpty ? r0[v] * biology.UnfishedSpawnersPerRecruit : ownUnfished[v];
            var depletion = parents[v] / unfished;
            var relativeRecruits = power.IsEmpty
                ? VectorRecruitment.BevertonHolt(steepness[v], depletion)
                : VectorRecruitment.Depensatory(steepness[v], power[v], depletion);
            recruits[v] = r0[v] * relativeRecruits;
        }
    }

    /// <summary>
    /// Computes <see cref="RecruitmentDeviation.Log"/>, and multiplies the recruits by the deviation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deviate(ParticleBlock block, Span<Vector<double>> recruits, Span<Vector<double>> logDeviation)
    {
        var sigmaR = block.Parameter(ParameterLayout.SigmaR);
        var standardNormal = block.Noise(0);
        var correction = Vector.Create(correctionShare);
        for (var v = 0; v < recruits.Length; v++)
        {
            logDeviation[v] = sigmaR[v] * (standardNormal[v] - sigmaR[v] * correction);
            recruits[v] *= Portable.Exp(logDeviation[v]);
        }
    }

    /// <summary>Moves each past SSB a year further back, and stores this year's as the latest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RememberSpawners(ParticleBlock block, ReadOnlySpan<Vector<double>> spawners)
    {
        for (var yearsAgo = lag; yearsAgo > 1; yearsAgo--)
            block.State(state.PastSpawners(yearsAgo - 1)).CopyTo(block.State(state.PastSpawners(yearsAgo)));
        spawners.CopyTo(block.State(state.PastSpawners(1)));
    }
}
