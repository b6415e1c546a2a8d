using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>How long a fish lives in the stream, which is shorter for one that comes later (equation 3).</summary>
/// <param name="Phi1">The life, in days, of a fish that enters on the mean day of arrival M.</param>
/// <param name="Phi2">The rate at which life falls with the day of entry. 0, with a Phi1 of 11.8, gives the
/// paper's case CnSL.</param>
internal readonly record struct StreamLife(double Phi1, double Phi2)
{
    /// <summary>The paper's phi1 for pink salmon in Southeast Alaska ("Stream life estimates").</summary>
    public const double PinkSalmonPhi1 = 14.16;

    /// <summary>Its phi2, from the same fit.</summary>
    public const double PinkSalmonPhi2 = 0.0284;

    /// <summary>Equation 3: l(t).</summary>
    /// <param name="daysAfterMean">t - M, for a fish that enters on day t.</param>
    public double Days(double daysAfterMean) => Phi1 * Portable.Exp(-Phi2 * daysAfterMean);
}
