using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Sampling;

/// <summary>
/// A move of the levels' means that carries all years along. Each stays the same distance from the means. Both means
/// move together, because where counts stop early a later run must also be a wider one. For a value that all years
/// have in common, this takes the place of the paper's equation 21 or 22.
/// </summary>
/// <param name="levels">Those whose mean is free.</param>
internal sealed class ShiftMove(TimingLevel[] levels, SeasonState[] states) : IBlock
{
    private readonly double[] proposedMeans = new double[levels.Length];

    /// <summary>The move, or nothing if both means are fixed.</summary>
    public static IEnumerable<Update> Updates(TimingLevel[] levels, SeasonState[] states)
    {
        var free = Array.FindAll(levels, level => level.MeanPrior.Fixed is null);
        if (free.Length == 0)
            return [];

        var firstSteps = Array.ConvertAll(free, level => level.Step / Math.Sqrt(states.Length));
        var update = Update.Metropolis("means with all years", new ShiftMove(free, states), firstSteps);

        // A common value has no centred draw. This is its only move, so it is then made in every sweep.
        var allHaveCentredDraws = free.All(level => level.Varies);
        return [update.Every(allHaveCentredDraws ? 2 : 1)];
    }

    public void Read(Span<double> position)
    {
        for (var j = 0; j < levels.Length; j++)
            position[j] = levels[j].Mean;
    }

    public double Propose(ReadOnlySpan<double> position)
    {
        position.CopyTo(proposedMeans);
        var logRatio = LogRatioOfPriors();
        for (var i = 0; i < states.Length && logRatio > double.NegativeInfinity; i++)
            logRatio += states[i].Propose(Shifted(states[i].Timing));
        return logRatio;
    }

    public void Accept()
    {
        for (var j = 0; j < levels.Length; j++)
            levels[j].Mean = proposedMeans[j];
        foreach (var state in states)
            state.Accept();
    }

    private double LogRatioOfPriors()
    {
        var sum = 0.0;
        for (var j = 0; j < levels.Length; j++)
        {
            var prior = levels[j].MeanPrior;
            sum += prior.LogDensity(proposedMeans[j]) - prior.LogDensity(levels[j].Mean);
        }

        return sum;
    }

    private Timing Shifted(Timing timing)
    {
        for (var j = 0; j < levels.Length; j++)
        {
            var distanceFromMean = levels[j].ValueIn(timing) - levels[j].Mean;
            timing = levels[j].WithValue(timing, proposedMeans[j] + distanceFromMean);
        }

        return timing;
    }
}
