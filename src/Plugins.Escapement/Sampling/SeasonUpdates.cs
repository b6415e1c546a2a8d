using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// The moves of one year's own parameters, in place of the paper's equations 19 and 20. As a block, its position holds
/// whichever of M and ln S vary by year, and then the log of the stream life's factor if that is uncertain.
/// </summary>
internal sealed class SeasonUpdates(SeasonState state, TimingLevel[] levels) : IBlock
{
    private const int SweepsPerRedraw = 3;

    /// <summary>The step in ln E, before tuning.</summary>
    private const double LogEscapementStep = 0.2;

    private readonly TimingLevel[] varying = [.. levels.Where(level => level.Varies)];
    private readonly StatedLife life = state.Season.Life;

    /// <summary>Where the stream life's factor is in the block's position.</summary>
    private int LifeAt => varying.Length;

    public IEnumerable<Update> Updates()
    {
        var label = state.Season.Label;
        var randomWalk = Update.Metropolis($"timing[{label}]", this, FirstSteps());
        yield return randomWalk;
        yield return Update.Hastings($"timing[{label}] from its prior", RedrawFromPrior).Every(SweepsPerRedraw);
        yield return randomWalk;
        if (!state.IntegratesEscapement)
            yield return Update.Metropolis($"escapement[{label}]", new LogEscapement(state), LogEscapementStep);
    }

    public void Read(Span<double> position)
    {
        for (var i = 0; i < varying.Length; i++)
            position[i] = varying[i].ValueIn(state.Timing);
        if (life.IsUncertain)
            position[LifeAt] = state.Timing.LogLifeFactor;
    }

    public double Propose(ReadOnlySpan<double> position)
    {
        var timing = state.Timing with { LogLifeFactor = life.IsUncertain ? position[LifeAt] : 0 };
        for (var i = 0; i < varying.Length; i++)
            timing = varying[i].WithValue(timing, position[i]);
        return LogPrior(timing) - LogPrior(state.Timing) + state.Propose(timing);
    }

    public void Accept() => state.Accept();

    private double[] FirstSteps()
    {
        var steps = varying.Select(level => level.Step).ToList();
        if (life.IsUncertain)
            steps.Add(life.SdOfLog);
        return [.. steps];
    }

    private double LogPrior(Timing timing)
    {
        var sum = life.LogPrior(timing.LogLifeFactor);
        foreach (var level in varying)
            sum += level.Distribution.RelativeLogDensity(level.ValueIn(timing));
        return sum;
    }

    /// <summary>
    /// A year with few counts has a long or many-peaked posterior, which a draw from the prior crosses at once. The
    /// prior is also the proposal, so it cancels from the ratio.
    /// </summary>
    private bool RedrawFromPrior(RandomStream random)
    {
        var timing = state.Timing with { LogLifeFactor = life.IsUncertain ? life.SdOfLog * random.NextNormal() : 0 };
        foreach (var level in varying)
            timing = level.WithValue(timing, level.Draw(random));
        if (!random.Accepts(state.Propose(timing)))
            return false;

        state.Accept();
        return true;
    }

    /// <summary>The log of the visible escapement, as a block of one, for where equation 18 does not hold.</summary>
    private sealed class LogEscapement(SeasonState state) : IBlock
    {
        public void Read(Span<double> position) => position[0] = Portable.Log(state.Visible);

        public double Propose(ReadOnlySpan<double> position) => state.ProposeVisible(Portable.Exp(position[0]));

        public void Accept() => state.Accept();
    }
}
