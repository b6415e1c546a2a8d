namespace Pipeline.Numerics.Sampling;

/// <summary>
/// Where a sweep lies in warm-up. Proposals take their shape from windows that double in length, so that the
/// start is forgotten, and the last tenth tunes only their size.
/// </summary>
internal readonly record struct WarmUp(int Sweep, int Length)
{
    private const int ShortestWindow = 25;

    public bool EndsWindow
    {
        get
        {
            var end = Length - Length / 10;
            while (end > Sweep + 1)
                end /= 2;
            return end == Sweep + 1 && end >= ShortestWindow;
        }
    }
}
