namespace Pipeline.Plugins.Depensation.Stages.Fitting;

/// <summary>One stock's parameters, as <c>mle</c> searches for them.</summary>
/// <param name="ZPosition">The range of z depends on q, so z is searched for by its position in that range.</param>
/// <param name="Rho">It is 0 for independent errors.</param>
internal readonly record struct StockParameters(double Q, double ZPosition, double RStar, double Rho)
{
    // The places in StockGroup.Parameters, and so in the values that the search hands over.
    public const int QIndex = 0;
    private const int ZPositionIndex = 1;
    private const int RStarIndex = 2;
    private const int RhoIndex = 3;

    public static StockParameters Read(ReadOnlySpan<double> values)
    {
        var rho = values.Length > RhoIndex ? values[RhoIndex] : 0;
        return new StockParameters(values[QIndex], values[ZPositionIndex], values[RStarIndex], rho);
    }
}
