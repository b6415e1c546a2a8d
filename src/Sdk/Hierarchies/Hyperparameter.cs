using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>One omega, omega2, slope or correlation of a hyperdistribution. Its prior may fix it.</summary>
internal sealed class Hyperparameter
{
    /// <summary>A search needs finite bounds. Where the prior has none, they lie this many spreads from 0.</summary>
    private const double WidestSearch = 1e9;

    /// <summary>The lower bound of a search on the log scale, where the prior reaches down to 0.</summary>
    private const double SmallestPositiveValue = 1e-9;

    private readonly double? fixedValue;

    /// <param name="isLog">Whether it is positive, and so moves on the log scale.</param>
    /// <param name="spread">About how far a first guess may be out, on the scale on which it moves.</param>
    /// <param name="index">The next unused place among the model's free hyperparameters.</param>
    public Hyperparameter(string name, Prior prior, bool isLog, double spread, int index)
    {
        fixedValue = prior.Fixed;
        Prior = prior;
        Index = index;

        var lower = Math.Max(prior.Lowest, isLog ? SmallestPositiveValue : -WidestSearch * spread);
        var upper = Math.Min(prior.Highest, WidestSearch * spread);
        var median = prior.Quantile(0.5);
        Search = new FreeParameter(new Quantity(name), lower, upper, median) { IsLog = isLog, Spread = spread };
    }

    public string Name => Search.Quantity.Name;

    public Prior Prior { get; }

    /// <summary>Its name, and the bounds within which <c>hyper-mle</c> searches for it.</summary>
    public FreeParameter Search { get; }

    public bool IsFree => fixedValue is null;

    /// <summary>Its place among the model's free hyperparameters. It has a meaning only if this one is free.</summary>
    public int Index { get; }

    /// <param name="hyper">The values of all the model's free hyperparameters.</param>
    public double ValueIn(ReadOnlySpan<double> hyper) => fixedValue ?? hyper[Index];

    public double ToCoordinate(double value) => Search.IsLog ? Portable.Log(value) : value;

    public double ToValue(double coordinate) => Search.IsLog ? Portable.Exp(coordinate) : coordinate;

    /// <summary>The log ratio of its coordinate's prior density at two values, which includes the Jacobian.</summary>
    public double LogPriorRatio(double proposed, double current)
    {
        var logJacobianRatio = Search.IsLog ? Portable.Log(proposed / current) : 0;
        return Prior.LogDensity(proposed) - Prior.LogDensity(current) + logJacobianRatio;
    }
}
