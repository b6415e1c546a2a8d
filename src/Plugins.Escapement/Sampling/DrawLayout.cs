using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// Which quantities a draw holds, and where. It writes a chain's state into a draw, and reads a draw back into the
/// model's parameters. Fixed quantities are left out.
/// </summary>
internal sealed class DrawLayout
{
    /// <summary>The position of a quantity that draws do not hold.</summary>
    private const int Absent = -1;

    private readonly List<Quantity> quantities = [];

    /// <summary>How to get each quantity's value from a chain.</summary>
    private readonly List<Func<EscapementChain, double>> readers = [];

    private readonly Season[] seasons;
    private readonly Prior dispersionPrior;

    // Positions in a draw. The arrays have one for each season.
    private readonly int[] escapementAt;
    private readonly int[] meanDayAt;
    private readonly int[] sdAt;
    private readonly int[] lifeAt;
    private readonly int[] efficiencyAt;
    private readonly int dispersionAt;

    public DrawLayout(EscapementSettings settings, Season[] seasons)
    {
        this.seasons = seasons;
        escapementAt = AddBySeason(Reported.Escapement, state => state.Escapement);
        AddBySeason(Reported.MeetsGoal, state => state.MeetsGoal ? 1 : 0, season => season.Goal is not null);
        meanDayAt = AddBySeason(Reported.ArrivalMean, state => state.Timing.MeanDay);
        sdAt = AddBySeason(Reported.ArrivalSd, state => Portable.Exp(state.Timing.LogSd));
        lifeAt = AddBySeason(Reported.StreamLife, state => state.LifeDays, season => season.Life.IsUncertain);
        efficiencyAt = AddBySeason(
            Reported.Efficiency,
            state => state.Efficiency,
            season => season.Efficiency.IsUncertain
        );

        var priors = settings.Priors;
        AddUnlessFixed(Reported.MuM, priors.MuM, chain => chain.MeanDays.Mean);
        AddUnlessFixed(Reported.MuS, priors.MuS, chain => chain.LogSds.Mean);
        if (settings.MeanDayVaries)
            AddUnlessFixed(Reported.Tau2M, priors.Tau2M, chain => chain.MeanDays.Variance);
        if (settings.SdVaries)
            AddUnlessFixed(Reported.Tau2S, priors.Tau2S, chain => chain.LogSds.Variance);

        var errors = settings.CreateErrors();
        dispersionPrior = priors.OfDispersion(errors);
        dispersionAt = AddUnlessFixed(new Quantity(errors.DispersionName), dispersionPrior, chain => chain.Dispersion);
    }

    public IReadOnlyList<Quantity> Quantities => quantities;

    public void Record(EscapementChain chain, Span<double> draw)
    {
        for (var i = 0; i < draw.Length; i++)
            draw[i] = readers[i](chain);
    }

    public double Dispersion(double[] draw) => dispersionPrior.Fixed ?? draw[dispersionAt];

    /// <summary>The parameters of the season with this index.</summary>
    public YearParameters Read(double[] draw, int index)
    {
        var season = seasons[index];
        var logLifeFactor = lifeAt[index] == Absent ? 0 : Portable.Log(draw[lifeAt[index]] / season.Life.Days);
        var efficiency = efficiencyAt[index] == Absent ? season.Efficiency.Stated : draw[efficiencyAt[index]];
        var timing = new Timing(draw[meanDayAt[index]], Portable.Log(draw[sdAt[index]]), logLifeFactor);
        return new YearParameters(timing, draw[escapementAt[index]], efficiency);
    }

    /// <summary>
    /// A draw at the posterior means of what the counts determine: M, ln S, and the product of escapement, efficiency
    /// and stream life.
    /// </summary>
    public double[] Centre(IReadOnlyList<double[]> draws)
    {
        HashSet<int> onLogScale = [.. sdAt, .. lifeAt, .. efficiencyAt];
        var centre = new double[quantities.Count];
        for (var at = 0; at < centre.Length; at++)
            centre[at] = onLogScale.Contains(at) ? GeometricMean(draws, at) : draws.Average(draw => draw[at]);

        for (var index = 0; index < seasons.Length; index++)
        {
            var meanFishDays = draws.Average(draw => RelativeFishDays(Read(draw, index)));
            centre[escapementAt[index]] *= meanFishDays / RelativeFishDays(Read(centre, index));
        }

        return centre;
    }

    private static double GeometricMean(IReadOnlyList<double[]> draws, int at) =>
        Portable.Exp(draws.Average(draw => Portable.Log(draw[at])));

    /// <summary>The fish-days that surveys can see, over the stated stream life.</summary>
    private static double RelativeFishDays(YearParameters run) => run.Visible * Portable.Exp(run.Timing.LogLifeFactor);

    /// <param name="appliesTo">Which seasons have the quantity. If null, all do.</param>
    private int[] AddBySeason(Quantity quantity, Func<SeasonState, double> read, Func<Season, bool>? appliesTo = null)
    {
        var positions = new int[seasons.Length];
        foreach (var (index, season) in seasons.Index())
        {
            var applies = appliesTo is null || appliesTo(season);
            positions[index] = applies ? Add(quantity.In(season.Label), chain => read(chain.States[index])) : Absent;
        }

        return positions;
    }

    private int AddUnlessFixed(Quantity quantity, Prior prior, Func<EscapementChain, double> read) =>
        prior.Fixed is null ? Add(quantity, read) : Absent;

    private int Add(Quantity quantity, Func<EscapementChain, double> read)
    {
        quantities.Add(quantity);
        readers.Add(read);
        return quantities.Count - 1;
    }
}
