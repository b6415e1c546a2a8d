using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// The share of a change in the hierarchy by which each member follows it. A member with no data follows fully, and one
/// that its data pin down stays where it is, so neither holds the change back. This is partial non-centring
/// (Papaspiliopoulos, Roberts and Sköld 2007). Any shares give the right posterior, and these are learnt in warm-up.
/// </summary>
internal sealed class FollowingShares(CrossedState state, IMemberValues values)
{
    /// <summary>The precision that each member's data give it, summed over the times that it was measured.</summary>
    private readonly double[] precisionSums = new double[state.Hierarchy.MemberCount];

    private int measurements;

    /// <summary>One for each member.</summary>
    public double[] Shares { get; } = [.. Enumerable.Repeat(0.5, state.Hierarchy.MemberCount)];

    /// <summary>The update that learns the shares. It never moves the chain.</summary>
    public Update Tuning() => Update.Tuning($"tune[{state.Hierarchy.Term.Name}]", Measure);

    /// <summary>Measures how firmly each member's data hold it, by the curvature of their log likelihood.</summary>
    private void Measure()
    {
        var sd = state.Sd;
        var above = LogRatiosOfStep(sd);
        var below = LogRatiosOfStep(-sd);
        measurements++;
        for (var member = 0; member < Shares.Length; member++)
        {
            precisionSums[member] += Math.Abs(above[member] + below[member]) / (sd * sd);
            Shares[member] = 1 / (1 + sd * sd * precisionSums[member] / measurements);
        }
    }

    private double[] LogRatiosOfStep(double step)
    {
        var logRatios = new double[Shares.Length];
        values.Propose([.. Enumerable.Repeat(step, Shares.Length)], logRatios);
        return logRatios;
    }
}
