using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// One year's part of a chain, with a candidate for its next value. Escapement and timing trade off strongly, so a move
/// of the timing never holds escapement still. Where it can, it integrates escapement out. Otherwise it changes
/// escapement so that the sum of the fitted counts stays the same.
/// </summary>
internal sealed class SeasonState(Season season, EscapementSettings settings, CountErrors errors, RunCurve curve)
{
    private readonly TimingBounds bounds = settings.TimingBounds;
    private readonly EscapementPrior prior = settings.EscapementPriorOf(season);

    private Run current = new(season.Days.Length);
    private Run candidate = new(season.Days.Length);
    private double dispersion;

    public Season Season => season;

    /// <summary>Whether <see cref="EscapementIntegral"/> applies.</summary>
    public bool IntegratesEscapement { get; } =
        settings.ScalesByPeak && settings.Priors.Escapement == EscapementPriorShape.Uniform;

    public Timing Timing => current.Timing;

    /// <summary>Escapement times observer efficiency.</summary>
    public double Visible => current.Visible;

    /// <summary>The share of the run that is alive on each survey day.</summary>
    public double[] SharesAlive => current.SharesAlive;

    public double Efficiency { get; set; } = season.Efficiency.Stated;

    public double Escapement => Visible / Efficiency;

    public bool MeetsGoal => Escapement >= season.Goal;

    public double LifeDays => season.Life.TrueDays(Timing.LogLifeFactor);

    /// <summary>
    /// Starts at the escapement whose fitted counts add up to the observed ones, held between the peak count and the
    /// prior's upper limit.
    /// </summary>
    public void Start(Timing timing)
    {
        SetTiming(current, bounds.Clamp(timing));
        var limit = UpperLimit(current);
        var matchingVisible = season.Counts.Sum() / current.SharesAlive.Sum();
        current.Visible = limit * Math.Clamp(matchingVisible / limit, 1 / prior.MaxPeaks, 1);
    }

    public void SetDispersion(double newDispersion)
    {
        dispersion = newDispersion;
        current.LogDensity = LogDensity(current);
    }

    /// <summary>
    /// Makes a candidate with this timing. Returns the log of its density over the current one, leaving out the
    /// timing's own priors.
    /// </summary>
    public double Propose(Timing timing)
    {
        if (bounds.Exclude(timing))
            return double.NegativeInfinity;

        SetTiming(candidate, timing);
        candidate.Visible = IntegratesEscapement
            ? current.Visible
            : current.Visible * current.SharesAlive.Sum() / candidate.SharesAlive.Sum();
        return LogRatioOfCandidate();
    }

    /// <summary>
    /// Makes a candidate with this visible escapement. Returns the log of its density over the current one, on the log
    /// scale of escapement.
    /// </summary>
    public double ProposeVisible(double visible)
    {
        candidate.Timing = current.Timing;
        current.SharesAlive.CopyTo(candidate.SharesAlive, 0);
        candidate.Visible = visible;
        return LogRatioOfCandidate();
    }

    public void Accept() => (current, candidate) = (candidate, current);

    /// <summary>Draws from the paper's equation 18, cut to the prior's range.</summary>
    public void DrawVisible(RandomStream random) =>
        current.Visible = UpperLimit(current) * Integral(current).DrawShareOfLimit(random);

    private void SetTiming(Run run, Timing timing)
    {
        run.Timing = timing;
        curve.Set(timing, season.Life);
        curve.SharesAlive(season.Days, run.SharesAlive);
    }

    private double LogRatioOfCandidate()
    {
        candidate.LogDensity = LogDensity(candidate);
        return candidate.LogDensity - current.LogDensity;
    }

    /// <summary>The year's likelihood times the prior of its escapement, as a log and up to a constant.</summary>
    private double LogDensity(Run run)
    {
        if (IntegratesEscapement)
            return Integral(run).LogMeanLikelihood();

        var logPrior = prior.LogDensityOnLogScale(run.Visible, run.Timing.LogLifeFactor);
        if (double.IsNegativeInfinity(logPrior))
            return double.NegativeInfinity;

        return errors.LogLikelihoodOfRun(season, run.SharesAlive, run.Visible, dispersion) + logPrior;
    }

    private EscapementIntegral Integral(Run run) =>
        EscapementIntegral.Of(season, run.SharesAlive, dispersion, UpperLimit(run));

    private double UpperLimit(Run run) => prior.UpperLimit(run.Timing.LogLifeFactor);

    /// <summary>One value of the year's parameters, with what was computed from it.</summary>
    private sealed class Run(int surveys)
    {
        public Timing Timing { get; set; }

        public double Visible { get; set; }

        public double[] SharesAlive { get; } = new double[surveys];

        public double LogDensity { get; set; }
    }
}
