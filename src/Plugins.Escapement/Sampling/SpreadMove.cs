using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// A move of one level's log variance that carries all years along. Each stays the same number of standard deviations
/// from the mean.
/// </summary>
internal sealed class SpreadMove(TimingLevel level, SeasonState[] states) : IBlock
{
    /// <summary>The step in the log variance, before tuning.</summary>
    private const double FirstStep = 0.3;

    /// <summary>
    /// Counts place a year's mean day far better than its spread. So the centred draws do most of the work for M, and
    /// this move is needed less often there.
    /// </summary>
    private const int SweepsPerMoveOfMeanDays = 3;

    private double proposedVariance;

    /// <summary>The move, or nothing if the level has no free variance.</summary>
    public static IEnumerable<Update> Updates(TimingLevel level, SeasonState[] states)
    {
        if (!level.Varies || level.VariancePrior.Fixed is not null)
            return [];

        var update = Update.Metropolis(
            $"{level.VarianceName} with all years",
            new SpreadMove(level, states),
            FirstStep
        );
        return [update.Every(level.IsMeanDay ? SweepsPerMoveOfMeanDays : 1)];
    }

    public void Read(Span<double> position) => position[0] = Portable.Log(level.Variance);

    public double Propose(ReadOnlySpan<double> position)
    {
        proposedVariance = Portable.Exp(position[0]);
        var prior = level.VariancePrior;
        var logJacobian = Portable.Log(proposedVariance / level.Variance);
        var logRatio = prior.LogDensity(proposedVariance) - prior.LogDensity(level.Variance) + logJacobian;

        var stretch = Math.Sqrt(proposedVariance / level.Variance);
        for (var i = 0; i < states.Length && logRatio > double.NegativeInfinity; i++)
        {
            var timing = states[i].Timing;
            var stretched = level.Mean + stretch * (level.ValueIn(timing) - level.Mean);
            logRatio += states[i].Propose(level.WithValue(timing, stretched));
        }

        return logRatio;
    }

    public void Accept()
    {
        level.Variance = proposedVariance;
        foreach (var state in states)
            state.Accept();
    }
}
