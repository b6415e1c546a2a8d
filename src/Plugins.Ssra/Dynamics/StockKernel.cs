using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using static Pipeline.Plugins.Ssra.Dynamics.Lanes;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>A year in the life of a block of particles: recruit, fish, die, be observed, and age.</summary>
internal sealed class StockKernel : IParticleSystem
{
    private readonly Stock stock;
    private readonly Biology biology;
    private readonly MortalityGroups mortality;
    private readonly CatchSolver solver;
    private readonly RecruitKernel recruitment;
    private readonly SurveyKernel[] surveys;

    public StockKernel(Stock stock)
    {
        (this.stock, biology) = (stock, stock.Biology);
        mortality = new MortalityGroups(biology);
        solver = new CatchSolver(mortality);
        recruitment = new RecruitKernel(stock);
        surveys = [.. stock.Surveys.Select((_, i) => new SurveyKernel(stock, i, mortality))];
    }

    public int ParameterCount => stock.Layout.ParameterCount;

    public int StateSize => stock.Layout.StateSize;

    public int SeriesCount => stock.Layout.SeriesCount;

    public int StepCount => stock.Years.Length;

    public int NoiseSize(int step) => stock.Years[step].HasDeviation ? 1 : 0;

    public void Start(ParticleBlock block)
    {
        for (var row = 0; row < StateSize; row++)
            block.State(row).Fill(row == Layout.GuessRatio ? Vector<double>.One : Vector<double>.Zero);
        recruitment.Start(block);
    }

    [MethodImpl(Hot)]
    public void Advance(int step, ParticleBlock block)
    {
        var year = stock.Years[step];
        var scratch = block.Scratch(6 + surveys.Length + 2 * mortality.Groups.Length + solver.ScratchRows);
        var natural = stock.Layout.MortalityScale is { } row
            ? new NaturalDeaths(mortality, block.Parameter(row), scratch.Take(mortality.Groups.Length))
            : default;
        var f = scratch.TakeZeroed();
        var index = scratch.TakeZeroed();
        var seen = scratch.Take(surveys.Length);

        recruitment.Recruit(year, block, scratch);
        Fish(year, block, natural, scratch, f);
        for (var i = 0; i < surveys.Length; i++)
            surveys[i].Predict(step, block, natural, f, seen.Slice(i * f.Length, f.Length));
        DieAndAge(block, natural, scratch, f, index);

        block.LogWeight.Clear();
        for (var i = 0; i < surveys.Length; i++)
            surveys[i].Weigh(step, block, stock.Surveys[i].IsOfFishery ? index : seen.Slice(i * f.Length, f.Length));
        Weigh(year, block, natural, scratch, f, index);
    }

    /// <summary>Finds the F that takes the year's landings.</summary>
    [MethodImpl(Hot)]
    private void Fish(
        FishingYear year,
        ParticleBlock block,
        in NaturalDeaths natural,
        Scratch scratch,
        Span<Vector<double>> f
    )
    {
        if (year.Landings == 0)
            return;

        var guess = scratch.TakeZeroed();
        var groups = mortality.Groups.Length;
        var vulnerable = scratch.TakeZeroed(groups);
        for (var i = 0; i < biology.Classes.Length; i++)
        {
            var numbers = block.State(Layout.Numbers + i);
            AddScaled(
                vulnerable.Slice(mortality.GroupOfClass[i] * f.Length, f.Length),
                numbers,
                biology.Classes[i].Weight * biology.Classes[i].Selectivity
            );
        }

        for (var g = 0; g < groups; g++)
            AddScaled(guess, vulnerable.Slice(g * f.Length, f.Length), 1);

        // F is near L / (B - L/2). Last year's error in that guess is much like this year's.
        var ratio = block.State(Layout.GuessRatio);
        for (var v = 0; v < f.Length; v++)
        {
            guess[v] =
                Vector.Create(year.Landings)
                / Vector.Max(guess[v] - Vector.Create(year.Landings / 2), Vector.Create(year.Landings / 2));
            f[v] = Vector.Min(guess[v] * ratio[v], Vector.Create(year.HighestF));
        }

        solver.Solve(vulnerable, year.Landings, year.HighestF, natural, scratch, f);
        for (var v = 0; v < f.Length; v++)
        {
            f[v] = year.IsForecast ? Vector.Min(f[v], Vector.Create(year.HighestF)) : f[v];
            ratio[v] = f[v] / guess[v];
        }
    }

    /// <summary>
    /// Applies mortality in two halves, sums the vulnerable biomass between them as the index, and moves survivors up
    /// an age. The oldest go first, so that each row is free when its younger fish arrive. The plus group keeps its own.
    /// </summary>
    [MethodImpl(Hot)]
    private void DieAndAge(
        ParticleBlock block,
        in NaturalDeaths natural,
        Scratch scratch,
        ReadOnlySpan<Vector<double>> f,
        Span<Vector<double>> index
    )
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
            var numbers = block.State(Layout.Numbers + i);
            var older = block.State(Layout.Numbers + biology.NextClass(i))[..numbers.Length];
            var escaping = halfEscaping.Slice(group.SelectivityIndex * f.Length, numbers.Length);
            var sum = index[..numbers.Length];
            var halfNatural = Vector.Create(Math.Sqrt(group.NaturalSurvival));
            var weight = Vector.Create(biology.Classes[i].Weight * group.Selectivity);
            var scaled = natural.IsScaled ? natural.Half(mortality.GroupOfClass[i]) : [];
            for (var v = 0; v < numbers.Length; v++)
            {
                var halfSurvival = escaping[v] * (v < scaled.Length ? scaled[v] : halfNatural);
                var midYear = numbers[v] * halfSurvival;
                sum[v] += midYear * weight;
                numbers[v] = Vector<double>.Zero;
                older[v] += midYear * halfSurvival;
            }
        }
    }

    /// <summary>Adds what is known of F and Z, and rules out the impossible.</summary>
    [MethodImpl(Hot)]
    private void Weigh(
        FishingYear year,
        ParticleBlock block,
        in NaturalDeaths natural,
        Scratch scratch,
        ReadOnlySpan<Vector<double>> f,
        ReadOnlySpan<Vector<double>> index
    )
    {
        Record(block, SeriesRow.F, f);
        Record(block, SeriesRow.Index, index);
        if (year.IsForecast)
            return;

        var logWeight = block.LogWeight;
        if (year.Mortality is { } observed)
        {
            var z = scratch.Take();
            for (var v = 0; v < f.Length; v++)
            {
                z[v] = f[v] + (natural.IsScaled ? natural.Scale[v] : Vector<double>.One) * stock.MStar;
                logWeight[v] += LogNormalDensity(
                    z[v] - Vector.Create(observed.Value),
                    Vector.Create(observed.Se * observed.Se)
                );
            }

            Record(block, SeriesRow.Z, z);
        }

        for (var v = 0; v < f.Length; v++)
        {
            var possible =
                Vector.GreaterThanOrEqual(f[v], Vector.Create(year.LowestF))
                & Vector.LessThanOrEqual(f[v], Vector.Create(year.HighestF))
                & Vector.GreaterThan(index[v], Vector<double>.Zero)
                & Vector.GreaterThan(logWeight[v], Vector.Create(double.NegativeInfinity));
            logWeight[v] = Vector.ConditionalSelect(possible, logWeight[v], Vector.Create(double.NegativeInfinity));
        }
    }
}
