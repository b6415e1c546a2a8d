using System.Runtime.InteropServices;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Stages.Advice;

/// <summary>
/// One future of one posterior draw: a <see cref="FishPopulation"/> with its own recruitment deviations and reference
/// points. It always stands at the start of a year, whose recruits have arrived and which is next to be fished.
/// </summary>
internal sealed class Projection
{
    private readonly StockDraw draw;
    private readonly Stock stock;
    private readonly RandomStream? random;
    private readonly FishPopulation population;
    private readonly List<double> fByYear;

    /// <param name="random">Null for no recruitment deviations.</param>
    public Projection(StockDraw draw, Stock stock, RandomStream? random)
    {
        this.draw = draw;
        this.stock = stock;
        this.random = random;
        fByYear = [.. draw.RecentF];
        population = new FishPopulation(draw.Productivity, draw.Survivors, draw.PastSpawners);
        population.Recruit(NextLogDeviation());
    }

    public double Fmsy => draw.Fmsy;

    public double SsbOverSsbmsy => population.Ssb / draw.Ssbmsy;

    public double CatchAt(double f) => population.Landings(f);

    /// <summary>The F that takes a catch this year, or the highest allowed if even that takes less.</summary>
    public double FToTake(double amount) => population.SolveForF(amount, stock.Settings.MaxF) ?? stock.Settings.MaxF;

    /// <summary>Does the same as <see cref="Fish"/>, and returns the status of the year that was fished.</summary>
    public StockStatus FishAndJudge(double f)
    {
        var ssb = population.Ssb;
        Fish(f);
        return stock.StatusRule.Judge(CollectionsMarshal.AsSpan(fByYear), ssb, draw.Fmsy, draw.Ssbmsy);
    }

    /// <summary>Fishes this year, and begins the next.</summary>
    public void Fish(double f)
    {
        fByYear.Add(f);
        population.Survive(f);
        population.Recruit(NextLogDeviation());
    }

    private double NextLogDeviation()
    {
        if (random is null)
            return 0;

        var sigmaR = draw.Productivity.Parameters.SigmaR;
        return RecruitmentDeviation.Log(sigmaR, random.NextNormal(), stock.Settings.BiasCorrection);
    }
}
