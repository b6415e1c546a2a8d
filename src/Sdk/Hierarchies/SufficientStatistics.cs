namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// The two functions of a parameter's value on which its <see cref="GroupDensity"/> depends. Their logs are taken once,
/// and then serve the density under many different hyperparameters.
/// </summary>
/// <param name="First">ln(x) for a gamma or lognormal, ln(x / upper) for a beta, and x for a normal.</param>
/// <param name="Second">x for a gamma, and ln(1 - x / upper) for a beta. The other families do not use it.</param>
internal readonly record struct SufficientStatistics(double First, double Second)
{
    /// <summary>How many numbers each parameter takes in a flat array of statistics.</summary>
    public const int Size = 2;

    public bool AreFinite => double.IsFinite(First) && double.IsFinite(Second);

    public static SufficientStatistics ReadFrom(double[] flat, int parameter) =>
        new(flat[Size * parameter], flat[Size * parameter + 1]);

    public void WriteTo(double[] flat, int parameter)
    {
        flat[Size * parameter] = First;
        flat[Size * parameter + 1] = Second;
    }
}
