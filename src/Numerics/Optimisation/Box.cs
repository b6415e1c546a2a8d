namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// A lower and an upper bound on each coordinate, within which <see cref="LeastSquares"/> and
/// <see cref="QuasiNewton"/> search. Give a coordinate equal bounds to fix it.
/// </summary>
/// <param name="Lower">The least value of each coordinate.</param>
/// <param name="Upper">The greatest value of each coordinate.</param>
public sealed record Box(double[] Lower, double[] Upper)
{
    /// <summary>The number of coordinates.</summary>
    public int Size => Lower.Length;

    /// <summary>The nearest point that is inside the box.</summary>
    public double[] Clamp(ReadOnlySpan<double> point)
    {
        var inside = new double[Size];
        for (var i = 0; i < Size; i++)
            inside[i] = Clamp(i, point[i]);
        return inside;
    }

    /// <summary>A copy of the box with one coordinate fixed at a value, as a likelihood profile needs.</summary>
    public Box Fixing(int index, double value)
    {
        var box = new Box([.. Lower], [.. Upper]);
        box.Lower[index] = value;
        box.Upper[index] = value;
        return box;
    }

    /// <summary>The nearest value that is within one coordinate's bounds.</summary>
    internal double Clamp(int index, double value) => Math.Clamp(value, Lower[index], Upper[index]);

    /// <summary>Whether a coordinate is fixed, or is on a bound that going downhill would cross.</summary>
    internal bool Holds(int index, double value, double slope)
    {
        var isFixed = Lower[index] == Upper[index];
        var pressesOnLower = value <= Lower[index] && slope > 0;
        var pressesOnUpper = value >= Upper[index] && slope < 0;
        return isFixed || pressesOnLower || pressesOnUpper;
    }
}
