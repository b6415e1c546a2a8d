using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using static Pipeline.Plugins.Ssra.Dynamics.Lanes;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>A block's first state, and each year's recruits.</summary>
internal sealed class RecruitKernel(Stock stock)
{
    private readonly Biology biology = stock.Biology;
    private readonly Layout layout = stock.Layout;
    private readonly int lag = stock.Settings.RecruitmentLag;
    private readonly double[] unfishedSurvivors = stock.Biology.Survivors(0);

    public void Start(ParticleBlock block)
    {
        if (layout is not { MortalityScale: null, InitialDepletion: null, Power: null })
        {
            StartEach(block);
            return;
        }

        var r0 = block.Parameter(Layout.R0);
        for (var i = 0; i < unfishedSurvivors.Length; i++)
            AddScaled(block.State(Layout.Numbers + i), r0, unfishedSurvivors[i]);
        for (var back = 0; back < lag; back++)
            AddScaled(block.State(layout.PastSpawners + back), r0, biology.UnfishedSpawnersPerRecruit);
    }

    [MethodImpl(Hot)]
    public void Recruit(FishingYear year, ParticleBlock block, Scratch scratch)
    {
        var spawners = scratch.TakeZeroed();
        var recruits = scratch.Take();
        var deviation = scratch.TakeZeroed();
        for (var i = 0; i < biology.Ages; i++)
            AddScaled(spawners, block.State(Layout.Numbers + i), biology.Classes[i].SpawningWeight);

        Expect(block, lag == 0 ? spawners : block.State(layout.PastSpawners + lag - 1), recruits);
        if (year.HasDeviation)
        {
            var sigma = block.Parameter(Layout.SigmaR);
            var z = block.Noise(0);
            var correction = stock.BiasCorrection;
            for (var v = 0; v < recruits.Length; v++)
            {
                deviation[v] = sigma[v] * (z[v] - sigma[v] * correction);
                recruits[v] *= Portable.Exp(deviation[v]);
            }
        }

        for (var sex = 0; sex < biology.Sexes; sex++)
            AddScaled(block.State(Layout.Numbers + sex * biology.Ages), recruits, 1.0 / biology.Sexes);
        if (lag > 0)
        {
            AddScaled(spawners, recruits, biology.RecruitSpawningWeight);
            for (var back = lag - 1; back >= 0; back--)
                (back == 0 ? spawners : block.State(layout.PastSpawners + back - 1)).CopyTo(
                    block.State(layout.PastSpawners + back)
                );
        }

        Record(block, SeriesRow.Ssb, spawners);
        Record(block, SeriesRow.Recruits, recruits);
        Record(block, SeriesRow.Deviation, deviation);
    }

    private static ref double Lane(ParticleBlock block, int row, int lane) =>
        ref MemoryMarshal.Cast<Vector<double>, double>(block.State(row))[lane];

    [MethodImpl(Hot)]
    private void Expect(ParticleBlock block, ReadOnlySpan<Vector<double>> spawners, Span<Vector<double>> recruits)
    {
        var r0 = block.Parameter(Layout.R0);
        var h = block.Parameter(Layout.Steepness);
        var unfished = layout.UnfishedSpawners is { } own ? block.State(own) : [];
        var power = layout.Power is { } row ? block.State(row) : [];
        for (var v = 0; v < recruits.Length; v++)
        {
            var depletion = spawners[v] / (unfished.IsEmpty ? r0[v] * biology.UnfishedSpawnersPerRecruit : unfished[v]);
            recruits[v] =
                r0[v]
                * (
                    power.IsEmpty
                        ? Recruitment.Recruits(h[v], depletion)
                        : Recruitment.Recruits(h[v], power[v], depletion)
                );
        }
    }

    /// <summary>These starts need root searches, so they are made lane by lane. It happens once, and lanes often share their parameters.</summary>
    private void StartEach(ParticleBlock block)
    {
        Span<double> parameters = stackalloc double[layout.ParameterCount];
        Productivity? life = null;
        double[] numbers = [];
        for (var lane = 0; lane < block.Vectors * Vector<double>.Count; lane++)
        {
            for (var i = 0; i < parameters.Length; i++)
            {
                var value = MemoryMarshal.Cast<Vector<double>, double>(block.Parameter(i))[lane];
                (life, parameters[i]) = (value == parameters[i] ? life : null, value);
            }

            if (life is null)
                numbers = (life = new Productivity(stock, parameters)).InitialNumbers();
            for (var i = 0; i < numbers.Length; i++)
                Lane(block, Layout.Numbers + i, lane) = numbers[i];
            for (var back = 0; back < lag; back++)
                Lane(block, layout.PastSpawners + back, lane) = life.InitialSpawners;
            if (layout.UnfishedSpawners is { } unfished)
                Lane(block, unfished, lane) = life.UnfishedSpawners;
            if (layout.Power is { } power)
                Lane(block, power, lane) = life.Recruitment.Power;
        }
    }
}
