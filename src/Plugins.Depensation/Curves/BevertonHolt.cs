using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Depensation.Curves;

/// <summary>R = a S^d / (b^d + S^d), which is R* z (1 - 0.5^d) / ((0.5 / s)^d (1 - z) + z - 0.5^d) for 0.5^d &lt; z &lt; 1.</summary>
/// <param name="highestZ">As z nears 1 a depensatory curve becomes a step, so the search must end somewhere.</param>
internal sealed class BevertonHolt(double highestZ) : Curve
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln5 = 1.6094379124341003;

    /// <summary>The z at which the highest q is reached.</summary>
    private const double PeakZ = 0.78634074;

    public override double HighestQ { get; } = MostQ(PeakZ);

    /// <summary>Equation 1-4.</summary>
    public static double Q(Shape shape) =>
        2
        * (1 - Portable.Exp(-Ln2 * shape.D))
        * (4.5 - 4 * shape.Z)
        / (Portable.Exp(Ln5 * shape.D) * (1 - shape.Z) + shape.Z - Portable.Exp(-Ln2 * shape.D));

    /// <summary>Equation 1-5: q where b is infinite.</summary>
    public static double MostQ(double z) => Q(new Shape(z, LeastD(z)));

    public override Func<double, Shape> Having(double q)
    {
        var low = Logit(LineSearch.Root(z => MostQ(z) - q, 1e-3, PeakZ));
        var high = Logit(MostQ(highestZ) >= q ? highestZ : LineSearch.Root(z => MostQ(z) - q, PeakZ, highestZ));
        return position =>
        {
            var z = 1 / (1 + Portable.Exp(-low - position * (high - low)));
            return new Shape(z, Power(z, q));
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void LogRecruits(
        Shape shape,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> logS,
        Span<double> result
    )
    {
        var half = Portable.Exp(-Ln2 * shape.D);
        var top = shape.Z * (1 - half);
        var (slope, floor) = (half * (1 - shape.Z) / top, Vector.Create((shape.Z - half) / top));
        for (var i = 0; i < result.Length; i += Vector<double>.Count)
            (-Portable.Log(Portable.Exp(new Vector<double>(logS[i..]) * -shape.D) * slope + floor)).CopyTo(result[i..]);
    }

    private static double LeastD(double z) => -Portable.Log(z) / Ln2;

    private static double Logit(double z) => Portable.Log(z / (1 - z));

    /// <summary>
    /// The d that gives q. Equation 1-4 rearranges to (5^d - 1) / (1 - 0.5^d) = a constant. The log of the left side rises almost in a
    /// straight line, so Newton's method ends in a few steps.
    /// </summary>
    private static double Power(double z, double q)
    {
        var least = LeastD(z);
        var target = Portable.Log(((9 - 8 * z) / q - 1) / (1 - z));
        var d = Math.Max(least, 1 + (target - 3 * Ln2) / 1.35);
        for (var i = 0; i < 30; i++)
        {
            var (five, half) = (Portable.ExpM1(Ln5 * d), -Portable.ExpM1(-Ln2 * d));
            var step = (Portable.Log(five / half) - target) / (Ln5 * (1 + 1 / five) - Ln2 * (1 / half - 1));
            var next = Math.Max(least, d - step);
            (var moved, d) = (Math.Abs(next - d), next);
            if (!(moved > 1e-6))
                break;
        }

        return d;
    }
}
