namespace Pipeline.Numerics.Optimisation;

/// <summary>An argument of a function of one variable, and the function's value there.</summary>
internal readonly record struct CurvePoint(double X, double Y)
{
    public static CurvePoint On(Func<double, double> function, double x) => new(x, function(x));
}
