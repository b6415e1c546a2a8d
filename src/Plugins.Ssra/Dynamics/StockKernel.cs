using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>A year in the life of a block of particles: recruit, fish, die, be observed, and age.</summary>
internal sealed class StockKernel : IParticleSystem
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Biology biology;
    private readonly IReadOnlyList<FishingYear> years;
    private readonly MortalityGroups mortality;
    private readonly CatchSolver solver;
    private readonly double[] unfishedSurvivors;
    private readonly double biasCorrection;
    private readonly double mStar;

    public StockKernel(Biology biology, IReadOnlyList<FishingYear> years, bool correctBias, double mStar)
    {
        this.biology = biology;
        this.years = years;
        this.mStar = mStar;
        mortality = new MortalityGroups(biology);
        solver = new CatchSolver(mortality);
        unfishedSurvivors = biology.Survivors(0);
        biasCorrection = correctBias ? 0.5 : 0;
    }

    public int ParameterCount => ParameterRow.Count;

    public int StateSize => StateRow.Numbers + biology.Classes.Length;

    public int SeriesCount => SeriesRow.Count;

    public int StepCount => years.Count;

    public int NoiseSize(int step) => years[step].HasDeviation ? 1 : 0;

    [MethodImpl(Hot)]
    public void Start(ParticleBlock block)
    {
        var r0 = block.Parameter(ParameterRow.R0);
        block.State(StateRow.Index).Fill(Vector.Create(double.NaN));
        block.State(StateRow.GuessRatio).Fill(Vector<double>.One);
        for (var i = 0; i < unfishedSurvivors.Length; i++)
        {
            var numbers = block.State(StateRow.Numbers + i);
            for (var v = 0; v < numbers.Length; v++)
                numbers[v] = r0[v] * unfishedSurvivors[i];
        }
    }

    [MethodImpl(Hot)]
    public void Advance(int step, ParticleBlock block)
    {
        var year = years[step];
        var scratch = block.Scratch(4 + mortality.Groups.Length + solver.ScratchRows);
        var f = scratch.TakeZeroed();
        var index = scratch.TakeZeroed();

        Recruit(year, block, scratch);
        Fish(year, block, scratch, f);
        DieAndAge(block, scratch, f, index);
        Weigh(year, block, scratch, f, index);
    }

    /// <summary>Adds recruits from the SSB of last year's survivors.</summary>
    [MethodImpl(Hot)]
    private void Recruit(FishingYear year, ParticleBlock block, Scratch scratch)
    {
        var spawners = scratch.TakeZeroed();
        var recruits = scratch.Take();
        var deviation = scratch.TakeZeroed();
        for (var i = 0; i < biology.Ages; i++)
            AddScaled(spawners, block.State(StateRow.Numbers + i), biology.Classes[i].SpawningWeight);

        var r0 = block.Parameter(ParameterRow.R0);
        var h = block.Parameter(ParameterRow.Steepness);
        for (var v = 0; v < recruits.Length; v++)
            recruits[v] = r0[v] * BevertonHolt.Recruits(h[v], spawners[v] / (r0[v] * biology.UnfishedSpawnersPerRecruit));
        if (year.HasDeviation)
        {
            var sigma = block.Parameter(ParameterRow.SigmaR);
            var z = block.Noise(0);
            for (var v = 0; v < recruits.Length; v++)
            {
                deviation[v] = sigma[v] * (z[v] - sigma[v] * biasCorrection);
                recruits[v] *= Portable.Exp(deviation[v]);
            }
        }

        for (var sex = 0; sex < biology.Sexes; sex++)
            AddScaled(block.State(StateRow.Numbers + sex * biology.Ages), recruits, 1.0 / biology.Sexes);
        Record(block, SeriesRow.Ssb, spawners);
        Record(block, SeriesRow.Recruits, recruits);
        Record(block, SeriesRow.Deviation, deviation);
    }

    /// <summary>Finds the F that takes the year's landings.</summary>
    [MethodImpl(Hot)]
    private void Fish(FishingYear year, ParticleBlock block, Scratch scratch, Span<Vector<double>> f)
    {
        if (year.Landings == 0)
            return;

        var guess = scratch.TakeZeroed();
        var groups = mortality.Groups.Length;
        var vulnerable = scratch.TakeZeroed(groups);
        for (var i = 0; i < biology.Classes.Length; i++)
        {
            var numbers = block.State(StateRow.Numbers + i);
            AddScaled(vulnerable.Slice(mortality.GroupOfClass[i] * f.Length, f.Length), numbers, biology.Classes[i].Weight * biology.Classes[i].Selectivity);
        }

        for (var g = 0; g < groups; g++)
            AddScaled(guess, vulnerable.Slice(g * f.Length, f.Length), 1);

        // F is near L / (B - L/2). Last year's error in that guess is much like this year's.
        var ratio = block.State(StateRow.GuessRatio);
        for (var v = 0; v < f.Length; v++)
        {
            guess[v] = Vector.Create(year.Landings) / Vector.Max(guess[v] - Vector.Create(year.Landings / 2), Vector.Create(year.Landings / 2));
            f[v] = Vector.Min(guess[v] * ratio[v], Vector.Create(year.HighestF));
        }

        solver.Solve(vulnerable, year.Landings, year.HighestF, scratch, f);
        for (var v = 0; v < f.Length; v++)
            ratio[v] = f[v] / guess[v];
    }

    /// <summary>
    /// Applies mortality in two halves, sums the vulnerable biomass between them as the index, and moves survivors up
    /// an age. The oldest go first, so that each row is free when its younger fish arrive. The plus group keeps its own.
    /// </summary>
    [MethodImpl(Hot)]
    private void DieAndAge(ParticleBlock block, Scratch scratch, ReadOnlySpan<Vector<double>> f, Span<Vector<double>> index)
    {
        var selectivities = mortality.Selectivities;
        var halfEscaping = scratch.Take(selectivities.Length);
        for (var s = 0; s < selectivities.Length; s++)
        {
            for (var v = 0; v < f.Length; v++)
                halfEscaping[s * f.Length + v] = Portable.Exp(f[v] * (-0.5 * selectivities[s]));
        }

        for (var i = biology.Classes.Length - 1; i >= 0; i--)
        {
            var group = mortality.Groups[mortality.GroupOfClass[i]];
            var numbers = block.State(StateRow.Numbers + i);
            var older = block.State(StateRow.Numbers + biology.NextClass(i))[..numbers.Length];
            var escaping = halfEscaping.Slice(group.SelectivityIndex * f.Length, numbers.Length);
            var sum = index[..numbers.Length];
            var halfNatural = Vector.Create(Math.Sqrt(group.NaturalSurvival));
            var weight = Vector.Create(biology.Classes[i].Weight * group.Selectivity);
            for (var v = 0; v < numbers.Length; v++)
            {
                var halfSurvival = escaping[v] * halfNatural;
                var midYear = numbers[v] * halfSurvival;
                sum[v] += midYear * weight;
                numbers[v] = Vector<double>.Zero;
                older[v] += midYear * halfSurvival;
            }
        }
    }

    [MethodImpl(Hot)]
    private void Weigh(FishingYear year, ParticleBlock block, Scratch scratch, ReadOnlySpan<Vector<double>> f, ReadOnlySpan<Vector<double>> index)
    {
        var lambda = scratch.Take();
        var z = scratch.Take();
        var lastIndex = block.State(StateRow.Index);
        var logWeight = block.LogWeight;
        for (var v = 0; v < f.Length; v++)
        {
            lambda[v] = index[v] / lastIndex[v];
            lastIndex[v] = index[v];
            z[v] = f[v] + Vector.Create(mStar);
        }

        logWeight.Clear();
        AddLogLikelihood(logWeight, lambda, year.Growth);
        AddLogLikelihood(logWeight, z, year.Mortality);
        for (var v = 0; v < f.Length; v++)
        {
            var possible = Vector.GreaterThanOrEqual(f[v], Vector.Create(year.LowestF))
                & Vector.LessThanOrEqual(f[v], Vector.Create(year.HighestF))
                & Vector.GreaterThan(index[v], Vector<double>.Zero);
            logWeight[v] = Vector.ConditionalSelect(possible, logWeight[v], Vector.Create(double.NegativeInfinity));
        }

        Record(block, SeriesRow.F, f);
        Record(block, SeriesRow.Index, index);
        Record(block, SeriesRow.Lambda, lambda);
        if (year.Mortality is not null)
            Record(block, SeriesRow.Z, z);
    }

    [MethodImpl(Hot)]
    private static void AddLogLikelihood(Span<Vector<double>> logWeight, ReadOnlySpan<Vector<double>> predicted, Observation? observation)
    {
        if (observation is not { } observed)
            return;

        var peak = Vector.Create(Normal.LogDensity(0, 0, observed.Se));
        for (var v = 0; v < logWeight.Length; v++)
        {
            var error = (predicted[v] - Vector.Create(observed.Value)) * (1 / observed.Se);
            logWeight[v] += peak - error * error * 0.5;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<Vector<double>> sum, ReadOnlySpan<Vector<double>> terms, double scale)
    {
        var factor = Vector.Create(scale);
        terms = terms[..sum.Length];
        for (var v = 0; v < sum.Length; v++)
            sum[v] += terms[v] * factor;
    }

    private static void Record(ParticleBlock block, int series, ReadOnlySpan<Vector<double>> values)
    {
        if (block.IsRecording)
            values.CopyTo(block.Series(series));
    }
}
