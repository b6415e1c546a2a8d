using System.Numerics;
using System.Runtime.InteropServices;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>Computes <see cref="FishPopulation.Initial"/> for a block of particles.</summary>
internal sealed class StartKernel(Stock stock, ParameterLayout parameters, StateLayout state)
{
    private readonly int lag = stock.Settings.RecruitmentLag;
    private readonly double[] unfishedSurvivors = Equilibrium.Survivors(stock.Biology, f: 0);

    /// <summary>Whether the first state is R0 times numbers that all particles share, as in the paper.</summary>
    private bool ScalesWithR0 =>
        parameters.MortalityScale is null && parameters.InitialDepletion is null && state.Power is null;

    public void Start(ParticleBlock block)
    {
        for (var row = 0; row < state.Size; row++)
            block.State(row).Clear();
        block.State(StateLayout.GuessCorrection).Fill(Vector<double>.One);

        if (ScalesWithR0)
            StartUnfished(block);
        else
            StartLaneByLane(block);
    }

    private static Span<double> Lanes(ParticleBlock block, int stateRow) =>
        MemoryMarshal.Cast<Vector<double>, double>(block.State(stateRow));

    /// <summary>Replaces the values with one lane's parameters, and returns whether any of them changed.</summary>
    private static bool ReadParameters(ParticleBlock block, int lane, Span<double> values)
    {
        var hasChanged = false;
        for (var row = 0; row < values.Length; row++)
        {
            var value = MemoryMarshal.Cast<Vector<double>, double>(block.Parameter(row))[lane];
            hasChanged |= value != values[row];
            values[row] = value;
        }

        return hasChanged;
    }

    private void StartUnfished(ParticleBlock block)
    {
        var r0 = block.Parameter(ParameterLayout.R0);
        for (var i = 0; i < unfishedSurvivors.Length; i++)
            block.State(StateLayout.Numbers(i)).AddScaled(r0, unfishedSurvivors[i]);
        for (var yearsAgo = 1; yearsAgo <= lag; yearsAgo++)
            block.State(state.PastSpawners(yearsAgo)).AddScaled(r0, stock.Biology.UnfishedSpawnersPerRecruit);
    }

    /// <summary>
    /// The other starts need root searches, so <see cref="InitialState"/> itself makes them. That costs little, since
    /// it happens once, and neighbouring lanes often share their parameters.
    /// </summary>
    private void StartLaneByLane(ParticleBlock block)
    {
        Span<double> values = stackalloc double[parameters.Count];
        Productivity? productivity = null;
        double[] survivors = [];
        for (var lane = 0; lane < block.Vectors * Vector<double>.Count; lane++)
        {
            var hasChanged = ReadParameters(block, lane, values);
            if (productivity is null || hasChanged)
            {
                productivity = new Productivity(stock.Biology, parameters.Read(values));
                survivors = InitialState.Survivors(productivity, stock.Settings.MaxF);
            }

            WriteState(block, lane, productivity, survivors);
        }
    }

    private void WriteState(ParticleBlock block, int lane, Productivity productivity, double[] survivors)
    {
        for (var i = 0; i < survivors.Length; i++)
            Lanes(block, StateLayout.Numbers(i))[lane] = survivors[i];
        for (var yearsAgo = 1; yearsAgo <= lag; yearsAgo++)
            Lanes(block, state.PastSpawners(yearsAgo))[lane] = InitialState.Spawners(productivity);
        if (state.UnfishedSpawners is { } unfishedRow)
            Lanes(block, unfishedRow)[lane] = productivity.UnfishedSpawners;
        if (state.Power is { } powerRow)
            Lanes(block, powerRow)[lane] = productivity.Curve.Power;
    }
}
