using Pipeline.Numerics.Differentiation;
using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model.StateSpace;

/// <summary>
/// <see cref="BevertonHolt"/> on differentiable numbers. With the odds g = (1 - z) / z, it is
/// <code>R* / f(S) = 1 + g (s^-d - 1) / (2^d - 1)</code>
/// That is positive up to S* for any g and d, so z need not keep above 0.5^d, whose edge would stop a gradient.
/// </summary>
internal sealed class SmoothBevertonHolt : SmoothCurve
{
    /// <summary>A z of 0.88.</summary>
    public const double TypicalBend = 2;

    /// <summary>A z of 0.999. Nearer to 1, a depensatory curve is a step, which has no useful gradient.</summary>
    private const double LeastOdds = 0.001;
    private const double OddsCorner = 0.005;

    /// <summary>g keeps this many times above the value at which d would be 0.</summary>
    private const double OddsMargin = 1.05;

    /// <summary>Beyond S*, a curve with z under 0.5^d would rise without limit, so R* / f(S) has a floor.</summary>
    private const double LeastReciprocal = 0.05;
    private const double ReciprocalCorner = 0.02;

    /// <summary>These give d to eight digits.</summary>
    private const int NewtonSteps = 3;

    private static readonly double Ln2 = Portable.Log(2);
    private static readonly double Ln5 = Portable.Log(5);

    /// <summary>The limit of (5^d - 1) / (1 - 0.5^d) as d falls to 0.</summary>
    private static readonly double RatioAtZero = Ln5 / Ln2;

    private readonly Real d;

    /// <summary>g / (2^d - 1).</summary>
    private readonly Real steepness;

    /// <param name="bend">The logit of z, where q allows that z. A q above 1 keeps z further below 1.</param>
    public SmoothBevertonHolt(Real q, Real bend)
    {
        var oddsAtZeroD = (q - 1) / (9 - (1 + RatioAtZero) * q);
        var lowestOdds = Real.SmoothMax(OddsMargin * oddsAtZeroD, LeastOdds, OddsCorner);
        var odds = Real.Sqrt(Real.Exp(-2 * bend) + Real.Square(lowestOdds));
        d = SolveForD(q, odds);
        steepness = odds / Real.ExpM1(Ln2 * d);
    }

    public override Real LogRecruits(Real x) =>
        -Real.Log(Real.SmoothMax(Reciprocal(x), LeastReciprocal, ReciprocalCorner));

    public override Real Slope(double x) => d * (1 + (steepness - 1) / Reciprocal(x));

    /// <summary>
    /// Equation 1-4 rearranges to (5^d - 1) / (1 - 0.5^d) = (1 / q - 1) / g + 9 / q - 1. The log of the left side is
    /// convex and almost straight, so Newton's method from its tangent at 0 keeps d above 0.
    /// </summary>
    private static Real SolveForD(Real q, Real odds)
    {
        var logRightSide = Real.Log((1 / q - 1) / odds + 9 / q - 1);
        var slopeAtZero = (Ln5 + Ln2) / 2;
        var d = (logRightSide - Portable.Log(RatioAtZero)) / slopeAtZero;
        for (var step = 0; step < NewtonSteps; step++)
        {
            var numerator = Real.ExpM1(Ln5 * d);
            var denominator = -Real.ExpM1(-Ln2 * d);
            var excess = Real.Log(numerator / denominator) - logRightSide;
            var slope = Ln5 * (1 + 1 / numerator) - Ln2 * (1 / denominator - 1);
            d -= excess / slope;
        }

        return d;
    }

    private Real Reciprocal(Real x) => 1 + steepness * Real.ExpM1(-d * x);
}
