using Pipeline.Numerics.Differentiation;

namespace Pipeline.Plugins.Depensation.Model.StateSpace;

/// <summary><see cref="Ricker"/> on differentiable numbers.</summary>
/// <param name="bend">ln B.</param>
internal sealed class SmoothRicker(Real q, Real bend) : SmoothCurve
{
    /// <summary>A B of 1.6, which puts a standard curve's peak at 0.6 of S*.</summary>
    public const double TypicalBend = 0.5;

    private readonly Real d = 1 + Real.Log(q) / Ricker.LogQPerD;
    private readonly Real b = Real.Exp(bend);

    public override Real LogRecruits(Real x) => d * x - b * Real.ExpM1(x);

    public override Real Slope(double x) => d - b * Real.Exp(x);
}
