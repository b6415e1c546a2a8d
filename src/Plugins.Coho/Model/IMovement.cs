using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>How fish move between areas from one week to the next.</summary>
internal interface IMovement
{
    /// <summary>
    /// Writes the chance of each move as <c>moves[from, to]</c>. That is the transpose of the paper's M_t, which has
    /// a column for the area left.
    /// </summary>
    /// <param name="weekNumber">t, from 1 to T.</param>
    void FillMoves(CohortParameters parameters, int weekNumber, SquareMatrix moves);
}
