namespace Pipeline.Numerics.Functions;

/// <summary>When the series and continued fractions of the special functions stop.</summary>
internal static class Convergence
{
    /// <summary>A term that is this share of a sum is too small to change it.</summary>
    public const double NegligibleTerm = 1e-17;

    /// <summary>A continued fraction has settled when a term changes it by no more than this share.</summary>
    public const double SettledChange = 1e-15;

    /// <summary>A continued fraction that has not settled by this term is given up.</summary>
    public const int MostTerms = 100_000;
}
