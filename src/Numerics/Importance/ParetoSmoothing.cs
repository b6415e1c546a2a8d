using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Importance;

/// <summary>Importance weights whose largest have been replaced by the quantiles of a fitted Pareto tail.</summary>
/// <param name="Shape">Pareto k. Above 0.7 the weights cannot be trusted. Infinite if no tail could be fitted.</param>
internal sealed record SmoothedWeights(double[] LogWeights, double Shape);

/// <summary>Pareto smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry 2024).</summary>
internal static class ParetoSmoothing
{
    public const double UnreliableShape = 0.7;

    private const int ShortestTail = 5;

    /// <param name="relativeEfficiency">Effective draws a draw: 1 if they are independent.</param>
    public static SmoothedWeights Smooth(ReadOnlySpan<double> logRatios, double relativeEfficiency = 1)
    {
        var count = logRatios.Length;
        var sorted = logRatios.ToArray();
        var order = Enumerable.Range(0, count).ToArray();
        Array.Sort(sorted, order);
        var largest = sorted[^1];
        var logWeights = new double[count];
        for (var i = 0; i < count; i++)
            logWeights[i] = logRatios[i] - largest;

        var length = (int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count / relativeEfficiency)));
        var first = count - length;
        if (length < ShortestTail || sorted[first] == largest)
            return new SmoothedWeights(logWeights, double.PositiveInfinity);

        var cutoff = Portable.Exp(sorted[first - 1] - largest);
        var (shape, scale) = FitTail([.. sorted[first..].Select(ratio => Portable.Exp(ratio - largest) - cutoff)]);
        if (!double.IsFinite(shape))
            return new SmoothedWeights(logWeights, double.PositiveInfinity);

        for (var i = 0; i < length; i++)
        {
            var excess = scale * Portable.ExpM1(-shape * Portable.Log1P(-(i + 0.5) / length)) / shape;
            logWeights[order[first + i]] = Math.Min(0, Portable.Log(cutoff + excess));
        }

        return new SmoothedWeights(logWeights, shape);
    }

    /// <summary>The estimator of Zhang and Stephens (2009), with the shape shrunk towards 0.5 by ten pseudo-draws.</summary>
    private static (double Shape, double Scale) FitTail(double[] ascending)
    {
        var count = ascending.Length;
        var quartile = ascending[(int)(count / 4.0 + 0.5) - 1];
        var grid = new double[30 + (int)Math.Sqrt(count)];
        var profile = new double[grid.Length];
        for (var j = 0; j < grid.Length; j++)
        {
            grid[j] = 1 / ascending[^1] + (1 - Math.Sqrt(grid.Length / (j + 0.5))) / (3 * quartile);
            var shapeHere = ShapeAt(grid[j]);
            profile[j] = count * (Portable.Log(-grid[j] / shapeHere) - shapeHere - 1);
        }

        var theta = Statistics.Weights.Normalise(profile).Zip(grid, (weight, value) => weight * value).Sum();
        var shape = ShapeAt(theta);
        return ((shape * count + 5) / (count + 10), -shape / theta);

        double ShapeAt(double rate) => ascending.Sum(x => Portable.Log1P(-rate * x)) / count;
    }
}
