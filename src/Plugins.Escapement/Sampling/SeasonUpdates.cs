using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Dynamics;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>The moves of one year's own parameters. As a block it is whichever of M, ln S and log stream life vary.</summary>
internal sealed class SeasonUpdates(SeasonState state, TimingLevel[] levels) : IBlock
{
    private readonly TimingLevel[] varying = [.. levels.Where(level => level.Varies)];
    private readonly double lifeSd = state.Season.LifeSd;

    public IEnumerable<Update> Updates()
    {
        var label = state.Season.Label;
        var timing = Update.Metropolis(
            $"timing[{label}]",
            this,
            [.. varying.Select(level => level.Step), .. lifeSd > 0 ? [lifeSd] : Array.Empty<double>()]
        );
        yield return timing;
        yield return Update.Hastings($"timing[{label}] from its prior", Redraw).Every(3);
        yield return timing;
        if (!state.IsCollapsed)
            yield return Update.Metropolis($"escapement[{label}]", new Level(state), 0.2);
    }

    public void Read(Span<double> position)
    {
        for (var i = 0; i < varying.Length; i++)
            position[i] = varying[i].Of(state.Timing);
        if (lifeSd > 0)
            position[^1] = state.Timing.LogLife;
    }

    public double Propose(ReadOnlySpan<double> position)
    {
        var timing = state.Timing with { LogLife = lifeSd > 0 ? position[^1] : 0 };
        for (var i = 0; i < varying.Length; i++)
            timing = varying[i].With(timing, position[i]);
        return LogPrior(timing) - LogPrior(state.Timing) + state.Propose(timing);
    }

    public void Accept() => state.Accept();

    private double LogPrior(Timing timing)
    {
        var sum = lifeSd > 0 ? Normal.LogDensity(timing.LogLife / lifeSd) : 0;
        foreach (var level in varying)
            sum += level.LogKernel(level.Of(timing));
        return sum;
    }

    /// <summary>A year with few counts has a long or many-peaked posterior, which a draw from the prior crosses at once.</summary>
    private bool Redraw(RandomStream random)
    {
        var timing = state.Timing with { LogLife = lifeSd > 0 ? lifeSd * random.NextNormal() : 0 };
        foreach (var level in varying)
            timing = level.With(timing, level.Draw(random));
        if (!random.Accepts(state.Propose(timing)))
            return false;

        state.Accept();
        return true;
    }

    private sealed class Level(SeasonState state) : IBlock
    {
        public void Read(Span<double> position) => position[0] = Portable.Log(state.Visible);

        public double Propose(ReadOnlySpan<double> position) => state.ProposeVisible(Portable.Exp(position[0]));

        public void Accept() => state.Accept();
    }
}
