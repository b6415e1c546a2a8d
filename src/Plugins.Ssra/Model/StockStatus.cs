namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// One draw's F and start-of-year SSB against its own reference points (Conn 2008, section 4). The chance of
/// overfishing, or of being overfished, is the share of the posterior's draws for which it holds in the last year, T.
/// </summary>
internal readonly record struct StockStatus(double F, double Ssb, double Fmsy, double Ssbmsy)
{
    public double FOverFmsy => F / Fmsy;

    public double SsbOverSsbmsy => Ssb / Ssbmsy;

    /// <summary>Whether F_T / F_msy is above 1.</summary>
    public bool IsOverfishing => F > Fmsy;

    /// <summary>Whether SSB_T / SSB_msy is below 1.</summary>
    public bool IsOverfished => Ssb < Ssbmsy;

    /// <summary>Whether neither holds, which is the green quarter of a Kobe plot.</summary>
    public bool IsHealthy => SsbOverSsbmsy >= 1 && F <= Fmsy;
}
