using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Ssra.Inputs.Settings;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Stages.Advice;

/// <summary>
/// One future of one posterior draw: a <see cref="FishPopulation"/> with its own recruitment deviations and reference
/// points. It always stands at the start of a year, whose recruits have arrived and which is next to be fished.
/// </summary>
internal sealed class Projection
{
    private readonly StockDraw draw;
    private readonly SsraSettings settings;
    private readonly RandomStream? random;
    private readonly FishPopulation population;

    /// <param name="random">Null for no recruitment deviations.</param>
    public Projection(StockDraw draw, SsraSettings settings, RandomStream? random)
    {
        this.draw = draw;
        this.settings = settings;
        this.random = random;
        population = new FishPopulation(draw.Productivity, draw.Survivors, draw.PastSpawners);
        population.Recruit(NextLogDeviation());
    }

    public double Fmsy => draw.Fmsy;

    public double SsbOverSsbmsy => population.Ssb / draw.Ssbmsy;

    /// <summary>This year's status, if it is fished at the given F.</summary>
    public StockStatus StatusAt(double f) => new(f, population.Ssb, draw.Fmsy, draw.Ssbmsy);

    public double CatchAt(double f) => population.Landings(f);

    /// <summary>The F that takes a catch this year, or the highest allowed if even that takes less.</summary>
    public double FToTake(double amount) => population.SolveForF(amount, settings.MaxF) ?? settings.MaxF;

    /// <summary>Fishes this year, and begins the next.</summary>
    public void Fish(double f)
    {
        population.Survive(f);
        population.Recruit(NextLogDeviation());
    }

    private double NextLogDeviation()
    {
        if (random is null)
            return 0;

        var sigmaR = draw.Productivity.Parameters.SigmaR;
        return RecruitmentDeviation.Log(sigmaR, random.NextNormal(), settings.BiasCorrection);
    }
}
