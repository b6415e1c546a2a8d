using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// The density of a member's distance from its mean, raised to a power, and taken a vector at a time.
/// </summary>
internal readonly struct MemberDensity(double sd, bool hasHeavyTails, double power)
{
    private readonly double normalFactor = power / (2 * sd * sd);
    private readonly double studentOffset = StudentWeights.Freedom * sd * sd;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLogRatios(
        ReadOnlySpan<double> means,
        ReadOnlySpan<double> proposed,
        ReadOnlySpan<double> current,
        Span<double> logRatios
    )
    {
        var member = 0;
        for (; member + Vector<double>.Count <= logRatios.Length; member += Vector<double>.Count)
        {
            var centres = new Vector<double>(means[member..]);
            var newDistances = new Vector<double>(proposed[member..]) - centres;
            var distances = new Vector<double>(current[member..]) - centres;
            var sums = new Vector<double>(logRatios[member..]) + LogRatios(newDistances, distances);
            sums.CopyTo(logRatios[member..]);
        }

        // The last few go through the same steps, so that the bits do not depend on the width of a vector.
        for (; member < logRatios.Length; member++)
        {
            var newDistance = Vector.Create(proposed[member] - means[member]);
            logRatios[member] += LogRatios(newDistance, Vector.Create(current[member] - means[member]))[0];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> LogRatios(Vector<double> newDistance, Vector<double> distance)
    {
        if (!hasHeavyTails)
            return normalFactor * (distance * distance - newDistance * newDistance);

        var offset = Vector.Create(studentOffset);
        var ratio = (offset + distance * distance) / (offset + newDistance * newDistance);
        return power * StudentWeights.Power * Portable.Log(ratio);
    }
}
