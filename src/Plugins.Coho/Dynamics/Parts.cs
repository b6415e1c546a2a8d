using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>A cohort's parameter, with how it varies between cohorts unless the settings say otherwise.</summary>
internal sealed record CohortParameter(FreeParameter Search, Hyperdistribution Default)
{
    public string Name => Search.Quantity.Name;

    /// <param name="scale">The gamma's scale, where the paper fixes one.</param>
    public static CohortParameter Positive(
        string name,
        double lower,
        double upper,
        double start,
        double? scale = null,
        double spread = 0.5
    ) =>
        new(
            new(new(name) { IsMain = false }, lower, upper, start) { IsLog = true, Spread = spread },
            new() { Omega2 = scale is null ? null : new() { Fixed = scale } }
        );

    public CohortParameter FixedAt(double value) => this with { Default = new() { Fixed = value } };
}

/// <summary>One of the model's three replaceable parts. Its methods get the values of its own parameters, in order.</summary>
internal interface IPart
{
    IReadOnlyList<CohortParameter> Parameters { get; }
}

internal interface IInitialDistribution : IPart
{
    /// <summary>Each area's share of the survivors.</summary>
    void Fill(ReadOnlySpan<double> values, Span<double> shares);
}

internal interface IMortality : IPart
{
    /// <summary>A week's natural mortality.</summary>
    double Natural(ReadOnlySpan<double> values);

    /// <summary>A week's F from one fleet's effort in one area.</summary>
    double Fishing(ReadOnlySpan<double> values, int fleet, int area, double effort);
}

internal interface IMovement : IPart
{
    /// <summary>The chance of each move in a week (from 1), with a row for the area left.</summary>
    void Fill(ReadOnlySpan<double> values, int week, SquareMatrix moves);
}
