using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>The fit to estimates of total mortality, as from catch curves (Conn 2008, section 2.3).</summary>
internal static class MortalityLikelihood
{
    /// <summary>The predicted Z_t = F_t + M*.</summary>
    /// <param name="mStar">M*, the natural mortality of the ages behind the estimates.</param>
    /// <param name="mortalityScale">Extension: what multiplies all natural mortality. It is 1 in the paper.</param>
    public static double PredictedZ(double f, double mStar, double mortalityScale) => f + mortalityScale * mStar;

    /// <summary>The log likelihood, where the predicted Z_t ~ Normal(observed Z_t, sigma^z_t).</summary>
    public static double Log(double predictedZ, Observation z) => Normal.LogDensity(predictedZ, z.Value, z.Se);
}
