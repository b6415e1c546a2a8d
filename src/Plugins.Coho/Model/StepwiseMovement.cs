using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// A fish moves one area towards home, with a chance that is logistic in the week. This is not in the paper. It needs
/// no distances.
/// </summary>
internal sealed class StepwiseMovement(Coast coast) : IMovement
{
    public void FillMoves(CohortParameters parameters, int weekNumber, SquareMatrix moves)
    {
        var leaving = 1 / (1 + Portable.Exp(parameters.MoveRate * (parameters.MoveWeek - weekNumber)));
        moves.Clear();
        for (var area = 0; area < coast.AreaCount; area++)
        {
            var homeward = area + Math.Sign(coast.NatalArea - area);
            moves[area, area] += 1 - leaving;
            moves[area, homeward] += leaving;
        }
    }
}
