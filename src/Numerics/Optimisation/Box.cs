namespace Pipeline.Numerics.Optimisation;

/// <summary>Bounds on each coordinate. Equal bounds fix it.</summary>
public sealed record Box(double[] Lower, double[] Upper)
{
    public int Size => Lower.Length;

    public double[] Clamp(ReadOnlySpan<double> point)
    {
        var inside = new double[Size];
        for (var i = 0; i < Size; i++)
            inside[i] = Math.Clamp(point[i], Lower[i], Upper[i]);
        return inside;
    }

    public Box Fixing(int index, double value)
    {
        var box = new Box([.. Lower], [.. Upper]);
        box.Lower[index] = box.Upper[index] = value;
        return box;
    }

    /// <summary>Whether a coordinate is fixed, or on a bound that the slope pushes it against.</summary>
    internal bool Holds(int index, double value, double slope) =>
        Lower[index] == Upper[index] || (value <= Lower[index] && slope > 0) || (value >= Upper[index] && slope < 0);
}

/// <summary>Where a search ended.</summary>
/// <param name="Cost">Infinite if the function had no value at the start.</param>
public sealed record Minimum(double[] Point, double Cost, bool Converged);

/// <summary>Writes a model's residuals at a point.</summary>
public delegate void ResidualFunction(ReadOnlySpan<double> point, Span<double> residuals);
