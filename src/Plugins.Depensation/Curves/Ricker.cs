using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Curves;

/// <summary>
/// R = a S^d exp(-b S), which is R* s^d exp(B (1 - s)) with z = 0.5^d exp(B / 2). Against the standard Ricker curve of the same z,
/// q = (0.1 x 2^1.8)^(d - 1), whatever z is.
/// </summary>
internal sealed class Ricker : Curve
{
    private const double Ln2 = 0.6931471805599453;
    private const double LogQPerD = 1.8 * Ln2 - 2.302585092994046;

    /// <summary>The highest B. It puts a standard curve's peak at a thirtieth of S*.</summary>
    private const double Steepest = 30;

    /// <summary>Where d is 0.</summary>
    public override double HighestQ { get; } = Portable.Exp(-LogQPerD);

    public override Func<double, Shape> Having(double q)
    {
        var d = 1 + Portable.Log(q) / LogQPerD;
        return position => new Shape(Portable.Exp(position * Steepest / 2 - d * Ln2), d);
    }

    public override void LogRecruits(
        Shape shape,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> logS,
        Span<double> result
    )
    {
        var b = 2 * (Portable.Log(shape.Z) + shape.D * Ln2);
        for (var i = 0; i < result.Length; i++)
            result[i] = shape.D * logS[i] + b * (1 - s[i]);
    }
}
