using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>One year's run in one draw.</summary>
internal readonly record struct SeasonDraw(Timing Timing, double Escapement, double Efficiency)
{
    public double Visible => Escapement * Efficiency;
}

/// <summary>Which quantities a draw holds, and where. Fixed ones are left out.</summary>
internal sealed class DrawLayout
{
    private const int Absent = -1;

    private readonly List<Quantity> quantities = [];
    private readonly List<Func<EscapementChain, double>> readers = [];
    private readonly Season[] seasons;
    private readonly int[] escapements,
        means,
        sds,
        lives,
        efficiencies;
    private readonly Prior dispersionPrior;
    private readonly int dispersion;

    public DrawLayout(EscapementSettings settings, Season[] seasons)
    {
        this.seasons = seasons;
        escapements = AddEach(Escapement, _ => true, state => state.Visible / state.Efficiency);
        AddEach(
            MeetsGoal,
            season => season.Goal is not null,
            state => state.Visible / state.Efficiency >= state.Season.Goal ? 1 : 0
        );
        means = AddEach(ArrivalMean, _ => true, state => state.Timing.Mean);
        sds = AddEach(ArrivalSd, _ => true, state => Portable.Exp(state.Timing.LogSd));
        lives = AddEach(
            new("stream_life", "days") { IsMain = false },
            season => season.LifeSd > 0,
            state => state.Season.Life.Days * Portable.Exp(state.Timing.LogLife)
        );
        efficiencies = AddEach(
            new("observer_efficiency") { IsMain = false },
            season => season.EfficiencySd > 0,
            state => state.Efficiency
        );

        var priors = settings.Priors;
        Add(new("mu_m", ArrivalMean.Unit), priors.MuM.Fixed is null, chain => chain.Means.Mean);
        Add(new("mu_s", "ln days"), priors.MuS.Fixed is null, chain => chain.LogSds.Mean);
        Add(new("tau2_m", "days^2"), priors.Tau2M.Fixed is null && settings.Structure != Structure.CommonMean, chain =>
            chain.Means.Variance
        );
        Add(new("tau2_s"), priors.Tau2S.Fixed is null && settings.Structure != Structure.CommonSd, chain =>
            chain.LogSds.Variance
        );
        dispersionPrior = settings.Errors == ErrorFamily.Normal ? priors.Sigma2 : priors.Size;
        dispersion = Add(new(CountErrors.Of(settings).DispersionName), dispersionPrior.Fixed is null, chain =>
            chain.Dispersion
        );
    }

    public static Quantity Escapement { get; } = new("escapement", "fish");

    public static Quantity MeetsGoal { get; } = new("p_goal") { IsProbability = true, IsMain = false };

    public static Quantity ArrivalMean { get; } = new("arrival_mean", "day of year") { IsMain = false };

    public static Quantity ArrivalSd { get; } = new("arrival_sd", "days") { IsMain = false };

    public IReadOnlyList<Quantity> Quantities => quantities;

    /// <summary>The means of what the counts determine: M, ln S, and escapement times efficiency times stream life.</summary>
    public double[] Centre(IReadOnlyList<double[]> draws)
    {
        var logged = sds.Concat(lives).Concat(efficiencies).ToHashSet();
        double[] centre =
        [
            .. quantities.Select(
                (_, i) =>
                    logged.Contains(i)
                        ? Portable.Exp(draws.Average(draw => Portable.Log(draw[i])))
                        : draws.Average(draw => draw[i])
            ),
        ];
        for (var season = 0; season < seasons.Length; season++)
            centre[escapements[season]] *=
                draws.Average(draw => FishDays(Read(draw, season))) / FishDays(Read(centre, season));
        return centre;

        static double FishDays(SeasonDraw run) => run.Visible * Portable.Exp(run.Timing.LogLife);
    }

    public void Record(EscapementChain chain, Span<double> draw)
    {
        for (var i = 0; i < draw.Length; i++)
            draw[i] = readers[i](chain);
    }

    public double Dispersion(double[] draw) => dispersionPrior.Fixed ?? draw[dispersion];

    public SeasonDraw Read(double[] draw, int season) =>
        new(
            new Timing(
                draw[means[season]],
                Portable.Log(draw[sds[season]]),
                lives[season] == Absent ? 0 : Portable.Log(draw[lives[season]] / seasons[season].Life.Days)
            ),
            draw[escapements[season]],
            efficiencies[season] == Absent ? seasons[season].Efficiency : draw[efficiencies[season]]
        );

    private int[] AddEach(Quantity quantity, Func<Season, bool> isPresent, Func<SeasonState, double> read) =>
        [
            .. seasons.Select(
                (season, i) => Add(quantity.In(season.Label), isPresent(season), chain => read(chain.Seasons[i]))
            ),
        ];

    private int Add(Quantity quantity, bool isPresent, Func<EscapementChain, double> read)
    {
        if (!isPresent)
            return Absent;

        quantities.Add(quantity);
        readers.Add(read);
        return quantities.Count - 1;
    }
}
