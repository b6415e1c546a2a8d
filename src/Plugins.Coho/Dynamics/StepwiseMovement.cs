using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>A fish moves one area towards home, with a chance that is logistic in the week. It needs no distances.</summary>
internal sealed class StepwiseMovement(Coast coast) : IMovement
{
    public IReadOnlyList<CohortParameter> Parameters { get; } =
    [
        CohortParameter.Positive("move_week", 0.1, 5.0 * coast.Weeks, coast.Weeks / 2.0),
        CohortParameter.Positive("move_rate", 0.01, 20, 0.5),
    ];

    public void Fill(ReadOnlySpan<double> values, int week, SquareMatrix moves)
    {
        var leaving = 1 / (1 + Portable.Exp(values[1] * (values[0] - week)));
        moves.Clear();
        for (var area = 0; area < coast.Size; area++)
        {
            moves[area, area] += 1 - leaving;
            moves[area, area + Math.Sign(coast.Natal - area)] += leaving;
        }
    }
}
