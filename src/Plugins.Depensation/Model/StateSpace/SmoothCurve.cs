using Pipeline.Numerics.Differentiation;

namespace Pipeline.Plugins.Depensation.Model.StateSpace;

/// <summary>One stock's <see cref="Curve"/> on differentiable numbers. Its argument is x = ln(S / S*).</summary>
internal abstract class SmoothCurve
{
    /// <summary>ln(f(S) / R*).</summary>
    public abstract Real LogRecruits(Real x);

    /// <summary>The slope of that in x, at or below S*.</summary>
    public abstract Real Slope(double x);
}
