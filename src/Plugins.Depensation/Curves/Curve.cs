namespace Pipeline.Plugins.Depensation.Curves;

/// <summary>A curve's shape, free of units.</summary>
/// <param name="Z">Recruits at half of S*, over those at S*.</param>
/// <param name="D">The power of spawners. Above 1 is depensation.</param>
internal readonly record struct Shape(double Z, double D);

/// <summary>
/// A family of spawner-recruit curves, in terms of s = S / S* and recruits over R*. Its q is recruits at s = 0.1, over those of the
/// standard curve with the same z (Liermann and Hilborn 1997, equation 6).
/// </summary>
internal abstract class Curve
{
    public abstract double HighestQ { get; }

    public static Curve Of(DepensationSettings settings) =>
        settings.Curve == CurveForm.Ricker ? new Ricker() : new BevertonHolt(settings.MaxZ);

    /// <summary>All the shapes that have one q, by their position from 0 (a plain power of spawners) to 1 (the highest z).</summary>
    public abstract Func<double, Shape> Having(double q);

    /// <summary>ln(R / R*) at each s. The spans are whole vectors long.</summary>
    public abstract void LogRecruits(
        Shape shape,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> logS,
        Span<double> result
    );
}
