using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The movement matrix M_t by the double integral of Newman (2000, section 3.3). This direct form is the definition.
/// It is too slow to fit with, so the stages use <c>Kernels/TabulatedMovement</c>, which tests hold to it.
/// </summary>
internal sealed class BetaMovement(Coast coast) : IMovement
{
    private readonly CoastSide[] sides = CoastSide.Of(coast);

    public void FillMoves(CohortParameters parameters, int weekNumber, SquareMatrix moves)
    {
        var step = BetaStep.InWeek(parameters, weekNumber, coast.Weeks);
        moves.Clear();
        foreach (var side in sides)
        {
            for (var from = 0; from < side.Pieces; from++)
            {
                for (var to = 0; to < side.Pieces; to++)
                    moves[side.Areas[from], side.Areas[to]] += side.ShareOfArea(from) * Move(step, side, from, to);
            }
        }
    }

    /// <summary>The chance of going from one piece to another: past its near edge, but not past its far one.</summary>
    private static double Move(BetaStep step, CoastSide side, int from, int to)
    {
        return ChanceBeyond(side.Edges[to]) - ChanceBeyond(side.Edges[to + 1]);

        // The inner integral is the beta's distribution function. The outer is a mean over the piece left.
        double ChanceBeyond(double edge) =>
            Quadrature.MeanOver(side.Edges[from], side.Edges[from + 1], position =>
                BetaStep.ChanceBeyond(edge, step.Mean(position), step.Beta)
            );
    }
}
