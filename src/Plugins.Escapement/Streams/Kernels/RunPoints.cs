using System.Runtime.CompilerServices;

namespace Pipeline.Plugins.Escapement.Streams.Kernels;

/// <summary>
/// Many runs in the coordinates that the sampler moves, with what <see cref="RunLikelihoods"/> finds from them. Each
/// array has an element for each run, and is padded to a whole number of vectors.
/// </summary>
internal sealed class RunPoints(int length)
{
    private readonly int[] markedRuns = new int[length];

    public double[] MeanDay { get; } = new double[length];

    /// <summary>ln S.</summary>
    public double[] LogSd { get; } = new double[length];

    /// <summary>As <see cref="RunLikelihoods"/> explains.</summary>
    public double[] Excess { get; } = new double[length];

    /// <summary>Sigma.</summary>
    public double[] CountSd { get; } = new double[length];

    /// <summary>The log of the apparent escapement.</summary>
    public double[] LogApparent { get; } = new double[length];

    /// <summary>That of the counts, up to a constant.</summary>
    public double[] LogLikelihood { get; } = new double[length];

    /// <summary>Copies the coordinates, and not what follows from them.</summary>
    public void CopyCoordinatesFrom(RunPoints other)
    {
        other.MeanDay.CopyTo(MeanDay, 0);
        other.LogSd.CopyTo(LogSd, 0);
        other.Excess.CopyTo(Excess, 0);
        other.CountSd.CopyTo(CountSd, 0);
    }

    /// <summary>Copies all the values of the runs that are marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(RunPoints other, bool[] marked)
    {
        // Which runs are marked is random, so listing them first saves the processor a guess at each.
        var count = 0;
        for (var run = 0; run < marked.Length; run++)
        {
            markedRuns[count] = run;
            count += marked[run] ? 1 : 0;
        }

        foreach (var run in markedRuns.AsSpan(0, count))
        {
            MeanDay[run] = other.MeanDay[run];
            LogSd[run] = other.LogSd[run];
            Excess[run] = other.Excess[run];
            CountSd[run] = other.CountSd[run];
            LogApparent[run] = other.LogApparent[run];
            LogLikelihood[run] = other.LogLikelihood[run];
        }
    }
}
