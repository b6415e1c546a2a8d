using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>A cohort's rates and expected abundance through the season. Weeks count from 0. One thread uses it at a time.</summary>
internal sealed class Season(Migration model)
{
    private readonly Coast coast = model.Coast;
    private double[] moved = [];

    /// <summary>By week, with a row for the area left.</summary>
    public SquareMatrix[] Moves { get; } =
    [.. Enumerable.Range(0, model.Coast.Weeks).Select(_ => new SquareMatrix(model.Coast.Size))];

    /// <summary>Each area's share of the survivors, the week before fishing.</summary>
    public double[] Shares { get; } = new double[model.Coast.Size];

    /// <summary>The expected fish in those areas.</summary>
    public double[] Start { get; } = new double[model.Coast.Size];

    // By week and area.
    public double[][] Harvest { get; } = Grid(model.Coast);

    public double[][] Survival { get; } = Grid(model.Coast);

    public double[][] Expected { get; } = Grid(model.Coast);

    public void SetRates(double[] values, double[,,] effort)
    {
        model.Initial.Fill(values.AsSpan(model.InitialValues), Shares);
        SetMortality(values.AsSpan(model.MortalityValues), effort);

        // A search often changes the other parameters alone.
        if (!values.AsSpan(model.MovementValues).SequenceEqual(moved))
        {
            moved = values[model.MovementValues];
            for (var week = 0; week < coast.Weeks; week++)
                model.Movement.Fill(moved, week + 1, Moves[week]);
        }
    }

    public void Set(double[] values, Cohort cohort)
    {
        SetRates(values, cohort.Effort);
        Span<double> survivors = stackalloc double[coast.Size];
        for (var area = 0; area < coast.Size; area++)
            survivors[area] = Start[area] = cohort.Released * values[0] / 100 * Shares[area];
        for (var week = 0; week < coast.Weeks; week++)
        {
            Moves[week].Combine(survivors, Expected[week]);
            for (var area = 0; area < coast.Size; area++)
                survivors[area] = Expected[week][area] * Survival[week][area];
        }
    }

    private static double[][] Grid(Coast coast) =>
        [.. Enumerable.Range(0, coast.Weeks).Select(_ => new double[coast.Size])];

    /// <summary>Baranov's equation, but for the last week, in which every fish is counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetMortality(ReadOnlySpan<double> values, double[,,] effort)
    {
        var natural = model.Mortality.Natural(values);
        for (var week = 0; week < coast.Weeks - 1; week++)
        {
            for (var area = 0; area < coast.Size; area++)
            {
                var fishing = 0.0;
                for (var fleet = 0; fleet < coast.Fleets.Length; fleet++)
                    fishing +=
                        effort[fleet, week, area] > 0
                            ? model.Mortality.Fishing(values, fleet, area, effort[fleet, week, area])
                            : 0;
                var dying = -Portable.ExpM1(-natural - fishing);
                Harvest[week][area] = fishing > 0 ? dying * (fishing / (natural + fishing)) : 0;
                Survival[week][area] = 1 - dying;
            }
        }

        Array.Fill(Harvest[^1], 1);
    }
}
