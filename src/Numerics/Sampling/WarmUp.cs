namespace Pipeline.Numerics.Sampling;

/// <summary>
/// Where a sweep lies in warm-up. Proposals take their shape from windows that double in length, so that the chain's
/// start is forgotten. The last tenth of warm-up is in no window, and tunes only the size of the proposals.
/// </summary>
/// <param name="Sweep">The number of this sweep, from 0.</param>
/// <param name="Length">How many sweeps warm-up has.</param>
internal readonly record struct WarmUp(int Sweep, int Length)
{
    private const int ShortestWindow = 25;

    /// <summary>Whether this sweep is the last of a window.</summary>
    public bool EndsWindow
    {
        get
        {
            // The last window ends at nine tenths of warm-up, and each earlier one ends half as far in as the next.
            var sweepsDone = Sweep + 1;
            var windowEnd = Length - Length / 10;
            while (windowEnd > sweepsDone)
                windowEnd /= 2;
            return windowEnd == sweepsDone && windowEnd >= ShortestWindow;
        }
    }
}
