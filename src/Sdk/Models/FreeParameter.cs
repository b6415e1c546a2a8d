namespace Pipeline.Sdk.Models;

/// <summary>
/// A parameter that an optimiser searches for between finite bounds, as in <c>mle</c> and <c>hyper-mle</c>. For one
/// that has a prior, use <see cref="Parameter"/>.
/// </summary>
/// <param name="Quantity">Its name and unit.</param>
/// <param name="Lower">Its lowest value, on the natural scale.</param>
/// <param name="Upper">Its highest value, on the natural scale.</param>
/// <param name="Start">A first guess, on the natural scale.</param>
public sealed record FreeParameter(Quantity Quantity, double Lower, double Upper, double Start)
{
    /// <summary>Whether it is searched for on the log scale, which needs bounds above 0.</summary>
    public bool IsLog { get; init; }

    /// <summary>
    /// About how far the first guess may be out, on the scale searched. Further starts are spread by this much.
    /// </summary>
    public double Spread { get; init; } = 1;
}
