using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// The values of <see cref="Curve.Compensation"/> at which a taxon's density is computed. Between two of them it is
/// taken as a straight line. A place is a number that is whole at each knot. Compensation is a hyperbolic sine of the
/// place, so that the knots are close where most stocks lie, and far apart where z hardly changes.
/// </summary>
internal static class Knots
{
    /// <summary>They run from -14 to 38, which holds the range of z of either curve at any q.</summary>
    public const int Count = 93;

    private const int CentralPlace = 40;
    private const double CentralCompensation = 1;

    /// <summary>The knots are about evenly spaced within this distance of the central one.</summary>
    private const double Scale = 1.5;

    /// <summary>This puts the central knots 0.11 apart, which is under the least sd of a taxon.</summary>
    private const double AnglePerPlace = 0.075;

    public static double[] Compensations { get; } = [.. Enumerable.Range(0, Count).Select(knot => At(knot))];

    /// <summary>The compensation at a place.</summary>
    public static double At(double place)
    {
        var growth = Portable.Exp((place - CentralPlace) * AnglePerPlace);
        return CentralCompensation + Scale * (growth - 1 / growth) / 2;
    }

    /// <summary>The change in compensation for each unit of place, at a compensation.</summary>
    public static double Slope(double compensation)
    {
        var distance = compensation - CentralCompensation;
        return AnglePerPlace * Math.Sqrt(Scale * Scale + distance * distance);
    }

    public static double PlaceOf(double compensation)
    {
        var sinh = (compensation - CentralCompensation) / Scale;
        return CentralPlace + Portable.Log(sinh + Math.Sqrt(1 + sinh * sinh)) / AnglePerPlace;
    }
}
