namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Whether the errors of equation 10 are <see cref="LognormalErrors"/> or <see cref="SerialErrors"/>.
/// </summary>
internal enum ErrorForm
{
    Independent,
    Ar1,
}

/// <summary>What becomes of sigma in a profile of q.</summary>
internal enum Sigma
{
    /// <summary>It is at its best for each q. This is our default.</summary>
    Profiled,

    /// <summary>It is held at equation 11's estimate for the best fit, which is how we read the paper.</summary>
    Fixed,
}

/// <summary>What is assumed of the errors in log recruits.</summary>
/// <param name="YearStep">The years in one AR(1) step, or null to find that from each stock's years.</param>
/// <param name="Sigma">Only independent errors can have it fixed.</param>
internal sealed record ErrorModel(ErrorForm Form, int? YearStep = null, Sigma Sigma = Sigma.Profiled);
