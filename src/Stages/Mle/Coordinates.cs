using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>Parameters as searches see them: on the log scale where asked, and in units of their spread.</summary>
internal sealed class Coordinates
{
    private readonly FreeParameter[] parameters;

    public Coordinates(IReadOnlyList<FreeParameter> parameters)
    {
        this.parameters = [.. parameters];
        Box = new Box(Point(parameter => parameter.Lower), Point(parameter => parameter.Upper));
        Start = Box.Clamp(Point(parameter => Math.Clamp(parameter.Start, parameter.Lower, parameter.Upper)));
    }

    public Box Box { get; }

    public double[] Start { get; }

    public double Of(int index, double value) =>
        (parameters[index].IsLog ? Portable.Log(value) : value) / parameters[index].Spread;

    /// <summary>A bound comes back exactly as it was given.</summary>
    public double Value(int index, double coordinate)
    {
        var parameter = parameters[index];
        if (coordinate == Box.Lower[index] || coordinate == Box.Upper[index])
            return coordinate == Box.Lower[index] ? parameter.Lower : parameter.Upper;
        return parameter.IsLog ? Portable.Exp(coordinate * parameter.Spread) : coordinate * parameter.Spread;
    }

    public double[] Values(ReadOnlySpan<double> point)
    {
        var values = new double[point.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = Value(i, point[i]);
        return values;
    }

    /// <summary>d(value) / d(coordinate).</summary>
    public double Slope(int index, double coordinate) =>
        parameters[index].Spread * (parameters[index].IsLog ? Value(index, coordinate) : 1);

    public bool IsOnBound(int index, double coordinate) =>
        Math.Min(coordinate - Box.Lower[index], Box.Upper[index] - coordinate) < 1e-5;

    private double[] Point(Func<FreeParameter, double> value) =>
        [.. parameters.Select((parameter, i) => Of(i, value(parameter)))];
}
