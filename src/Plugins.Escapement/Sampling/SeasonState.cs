using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Dynamics;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// One year's part of a chain, with a candidate for its next value. Escapement and timing trade off strongly, so a move of the
/// timing never holds escapement still. Under <c>scale</c> and a flat prior, escapement is integrated out. Otherwise the sum of the fitted counts is held.
/// </summary>
internal sealed class SeasonState(Season season, EscapementSettings settings, CountErrors errors, RunCurve curve)
{
    /// <summary>Across a narrower range of standard errors, the likelihood of escapement is flat to rounding.</summary>
    private const double FlatBelow = 1e-6;

    private State current = new(season.Days.Length);
    private State candidate = new(season.Days.Length);
    private double dispersion;

    public Season Season => season;

    public bool IsCollapsed { get; } =
        settings is
        {
            Errors: ErrorFamily.Normal,
            Transformation: Transformation.Scale,
            Priors.Escapement: EscapementPrior.Uniform
        };

    public Timing Timing => current.Timing;

    /// <summary>Escapement times observer efficiency.</summary>
    public double Visible => current.Visible;

    public double[] Shares => current.Shares;

    public double Efficiency { get; set; } = season.Efficiency;

    /// <summary>
    /// The flat prior's upper end. It moves against stream life, so that the prior is flat in fish-days. With a fixed end,
    /// the prior alone would favour short lives, which leave more room for escapement.
    /// </summary>
    public static double MostVisible(Season season, double maxPeaks, double logLife) =>
        maxPeaks * season.Peak * (logLife == 0 ? 1 : Portable.Exp(-logLife));

    public void Start(Timing timing)
    {
        current.Timing = timing = settings.Bounded(timing);
        curve.Set(timing, season.Life);
        curve.Alive(season.Days, current.Shares);
        current.Visible =
            MostVisible(current)
            * Math.Clamp(season.Counts.Sum() / current.Shares.Sum() / MostVisible(current), 1 / settings.MaxPeaks, 1);
    }

    public void Rescore(double newDispersion)
    {
        dispersion = newDispersion;
        current.Score = Score(current);
    }

    /// <summary>The log ratio of everything but the timing's own priors.</summary>
    public double Propose(Timing timing)
    {
        if (settings.Bounded(timing) != timing)
            return double.NegativeInfinity;

        candidate.Timing = timing;
        curve.Set(timing, season.Life);
        curve.Alive(season.Days, candidate.Shares);
        candidate.Visible = IsCollapsed
            ? current.Visible
            : current.Visible * current.Shares.Sum() / candidate.Shares.Sum();
        return (candidate.Score = Score(candidate)) - current.Score;
    }

    /// <summary>The log ratio, on the log scale of escapement.</summary>
    public double ProposeVisible(double visible)
    {
        candidate.Timing = current.Timing;
        current.Shares.CopyTo(candidate.Shares, 0);
        candidate.Visible = visible;
        return (candidate.Score = Score(candidate)) - current.Score;
    }

    public void Accept() => (current, candidate) = (candidate, current);

    /// <summary>The paper's equation 18, cut to the prior's range.</summary>
    public void DrawVisible(RandomStream random)
    {
        var (low, width) = StandardRange(current);
        current.Visible =
            MostVisible(current)
            * (
                width < FlatBelow
                    ? random.NextUniform()
                    : (TruncatedNormal.Draw(random, low, low + width) - low) / width
            );
    }

    private double MostVisible(State state) => MostVisible(season, settings.MaxPeaks, state.Timing.LogLife);

    private double Score(State state)
    {
        if (!IsCollapsed)
        {
            var share = state.Visible / MostVisible(state);
            var logPrior =
                settings.Priors.Escapement == EscapementPrior.Uniform ? Portable.Log(share)
                : share * settings.MaxPeaks * settings.MaxPeaks >= 1 ? 0
                : double.NegativeInfinity;
            return share <= 1
                ? errors.Kernel(season, state.Shares, state.Visible, dispersion) + logPrior
                : double.NegativeInfinity;
        }

        // The mean over the prior of the likelihood, relative to that of no fish at all.
        var (low, width) = StandardRange(state);
        return width < FlatBelow
            ? 0
            : 0.5 * low * low + Normal.LogRootTwoPi + TruncatedNormal.LogMass(low, low + width) - Portable.Log(width);
    }

    /// <summary>Where the prior's range starts, and how long it is, in standard errors about the least-squares escapement.</summary>
    private (double Low, double Width) StandardRange(State state)
    {
        var squares = 0.0;
        var products = 0.0;
        for (var i = 0; i < state.Shares.Length; i++)
        {
            squares += state.Shares[i] * state.Shares[i];
            products += state.Shares[i] * season.Counts[i];
        }

        var precision = Math.Sqrt(squares / dispersion) / season.Peak;
        return (-products / squares * precision, MostVisible(state) * precision);
    }

    private sealed class State(int surveys)
    {
        public double[] Shares { get; } = new double[surveys];

        public Timing Timing { get; set; }

        public double Visible { get; set; }

        public double Score { get; set; }
    }
}
