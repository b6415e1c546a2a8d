using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Ssra.Dynamics;

namespace Pipeline.Plugins.Ssra.Advice;

/// <summary>One posterior draw of the stock, carried on year by year. It follows the same equations as the kernel, one stock at a time.</summary>
internal sealed class Projection
{
    private readonly Stock stock;
    private readonly Productivity life;
    private readonly Biology biology;
    private readonly RandomStream? random;
    private readonly double[] numbers;
    private readonly double[] pastSpawners;

    /// <param name="inputs">In the order of <see cref="Inputs"/>.</param>
    /// <param name="random">Null for no recruitment deviations.</param>
    public Projection(SsraModel model, double[] inputs, RandomStream? random)
    {
        (stock, this.random) = (model.Stock, random);
        life = new Productivity(stock, inputs);
        biology = life.Biology;
        var state = new double[stock.Layout.StateSize];
        foreach (var (i, carried) in model.Carried.Index())
            state[carried.Row] = inputs[model.Parameters.Count + i];
        numbers = state[Layout.Numbers..(Layout.Numbers + biology.Classes.Length)];
        pastSpawners = state[stock.Layout.PastSpawners..(stock.Layout.PastSpawners + stock.Settings.RecruitmentLag)];
        (Fmsy, Ssbmsy) = (FmsyOf(inputs), inputs[^1]);
        Recruit();
    }

    public double Fmsy { get; }

    public double Ssbmsy { get; }

    /// <summary>At the start of the year that is next to be fished.</summary>
    public double Ssb { get; private set; }

    public static string[] Inputs(SsraModel model) =>
        [
            .. model.Parameters.Select(parameter => parameter.Quantity.Name),
            .. model.Carried.Select(carried => carried.Quantity.Name),
            "fmsy",
            "ssbmsy",
        ];

    public static double FmsyOf(double[] inputs) => inputs[^2];

    public double CatchAt(double f)
    {
        var sum = 0.0;
        for (var i = 0; i < numbers.Length; i++)
        {
            var age = biology.Classes[i];
            sum +=
                numbers[i]
                * age.Weight
                * f
                * age.Selectivity
                / (f * age.Selectivity + age.NaturalMortality)
                * (1 - biology.Survival(i, f));
        }

        return sum;
    }

    /// <summary>The F that takes a catch, or the highest allowed if that takes less.</summary>
    public double FFor(double landings) =>
        landings == 0 ? 0
        : CatchAt(stock.Settings.MaxF) > landings
            ? LineSearch.Root(f => CatchAt(f) / landings - 1, 0, stock.Settings.MaxF, precision: 1e-10)
        : stock.Settings.MaxF;

    /// <summary>Fishes this year, and begins the next.</summary>
    public void Fish(double f)
    {
        for (var i = numbers.Length - 1; i >= 0; i--)
        {
            var survivors = numbers[i] * biology.Survival(i, f);
            numbers[i] = 0;
            numbers[biology.NextClass(i)] += survivors;
        }

        Recruit();
    }

    private void Recruit()
    {
        Ssb = 0;
        for (var i = 0; i < biology.Ages; i++)
            Ssb += numbers[i] * biology.Classes[i].SpawningWeight;

        var deviation = random is null ? 0 : life.SigmaR * (random.NextNormal() - life.SigmaR * stock.BiasCorrection);
        var recruits =
            life.R0
            * life.Recruitment.Recruits((pastSpawners is [.., var parents] ? parents : Ssb) / life.UnfishedSpawners)
            * Portable.Exp(deviation);
        for (var sex = 0; sex < biology.Sexes; sex++)
            numbers[sex * biology.Ages] += recruits / biology.Sexes;
        Ssb += recruits * biology.RecruitSpawningWeight;
        for (var back = pastSpawners.Length - 1; back >= 0; back--)
            pastSpawners[back] = back == 0 ? Ssb : pastSpawners[back - 1];
    }
}
