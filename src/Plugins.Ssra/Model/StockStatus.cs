namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// One draw's F and start-of-year SSB against its own reference points (Conn 2008, section 4). The chance of
/// overfishing, or of being overfished, is the share of the posterior's draws for which it holds in the last year, T.
/// </summary>
/// <param name="F">The year's own F.</param>
/// <param name="FOverFmsy">F_T / F_msy, or its mean over the years that the <see cref="StatusRule"/> counts.</param>
/// <param name="IsOverfished">Whether SSB_T is below the rule's threshold.</param>
internal readonly record struct StockStatus(
    double F,
    double Ssb,
    double FOverFmsy,
    double SsbOverSsbmsy,
    bool IsOverfished
)
{
    public bool IsOverfishing => FOverFmsy > 1;

    /// <summary>Whether neither holds, which is the green zone of a Kobe plot.</summary>
    public bool IsHealthy => !IsOverfished && !IsOverfishing;
}
