using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>
/// Converts between the parameters' values and the coordinates in which they are searched for. A coordinate is the
/// value, or its log where the model asks, in units of the parameter's spread. A point has one for each parameter.
/// </summary>
internal sealed class Coordinates
{
    /// <summary>A coordinate this close to a bound counts as on it, since a search may stop just short.</summary>
    private const double BoundTolerance = 1e-5;

    private readonly FreeParameter[] parameters;

    public Coordinates(IReadOnlyList<FreeParameter> parameters)
    {
        this.parameters = [.. parameters];

        var lower = ToPoint(parameters.Select(parameter => parameter.Lower));
        var upper = ToPoint(parameters.Select(parameter => parameter.Upper));
        Box = new Box(lower, upper);

        var guesses = parameters.Select(parameter => Math.Clamp(parameter.Start, parameter.Lower, parameter.Upper));
        Start = Box.Clamp(ToPoint(guesses));
    }

    /// <summary>The parameters' bounds, as coordinates.</summary>
    public Box Box { get; }

    /// <summary>The model's first guess, moved inside the bounds.</summary>
    public double[] Start { get; }

    public double ToCoordinate(int index, double value)
    {
        var parameter = parameters[index];
        var scaled = parameter.IsLog ? Portable.Log(value) : value;
        return scaled / parameter.Spread;
    }

    public double[] ToPoint(IEnumerable<double> values) => [.. values.Select((value, i) => ToCoordinate(i, value))];

    /// <summary>A bound comes back exactly as the model gave it, with no rounding error.</summary>
    public double ToValue(int index, double coordinate)
    {
        var parameter = parameters[index];
        if (coordinate == Box.Lower[index])
            return parameter.Lower;
        if (coordinate == Box.Upper[index])
            return parameter.Upper;

        var scaled = coordinate * parameter.Spread;
        return parameter.IsLog ? Portable.Exp(scaled) : scaled;
    }

    public double[] ToValues(ReadOnlySpan<double> point)
    {
        var values = new double[point.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = ToValue(i, point[i]);
        return values;
    }

    /// <summary>d(value) / d(coordinate), which turns a coordinate's standard error into the value's.</summary>
    public double Slope(int index, double coordinate)
    {
        var parameter = parameters[index];
        return parameter.IsLog ? parameter.Spread * ToValue(index, coordinate) : parameter.Spread;
    }

    public bool IsOnBound(int index, double coordinate) =>
        Math.Min(coordinate - Box.Lower[index], Box.Upper[index] - coordinate) < BoundTolerance;

    /// <summary>Whether each of a point's coordinates is clear of its bounds.</summary>
    public bool[] AreFree(double[] point) => [.. point.Select((coordinate, i) => !IsOnBound(i, coordinate))];
}
