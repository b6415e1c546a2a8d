using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Plugins.Coho.Kernels;

/// <summary>
/// Computes <see cref="BetaMovement"/> from tables. The mean mu is linear in position, so the outer integral over a
/// piece is an integral over mu, and that is the difference of two values of a <see cref="CrossingTable"/>.
/// </summary>
internal sealed class TabulatedMovement(Coast coast) : IMovement
{
    private readonly TabulatedSide[] sides = Array.ConvertAll(CoastSide.Of(coast), side => new TabulatedSide(side));

    public void FillMoves(CohortParameters parameters, int weekNumber, SquareMatrix moves)
    {
        var step = BetaStep.InWeek(parameters, weekNumber, coast.Weeks);
        var betaRows = new BetaRows(step.Beta);
        moves.Clear();
        foreach (var side in sides)
            side.AddMoves(step, betaRows, moves);
    }

    /// <summary>One side of the coast, with a table for the far edge of each piece but the last.</summary>
    private sealed class TabulatedSide(CoastSide side)
    {
        private readonly CrossingTable[] farEdges = Array.ConvertAll(side.Edges[1..^1], edge => new CrossingTable(
            edge
        ));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddMoves(BetaStep step, in BetaRows betaRows, SquareMatrix moves)
        {
            var areas = side.Areas;
            Span<double> means = stackalloc double[side.Edges.Length];
            Span<double> logits = stackalloc double[side.Edges.Length];
            for (var edge = 0; edge < means.Length; edge++)
            {
                means[edge] = step.Mean(side.Edges[edge]);
                logits[edge] = Portable.Log(means[edge] / (1 - means[edge]));
            }

            // By the piece left: the chance of ending in the piece 'to' or beyond it.
            Span<double> reaching = stackalloc double[areas.Length];
            Span<double> integrals = stackalloc double[side.Edges.Length];
            reaching.Fill(1);
            for (var to = 0; to < farEdges.Length; to++)
            {
                farEdges[to].FillIntegrals(betaRows, means, logits, integrals);
                for (var from = 0; from < areas.Length; from++)
                {
                    // The tables' small errors must not make any move's chance negative.
                    var passing = Math.Clamp(ChanceOfPassing(step, from, to, means, integrals), 0, reaching[from]);
                    moves[areas[from], areas[to]] += side.ShareOfArea(from) * (reaching[from] - passing);
                    reaching[from] = passing;
                }
            }

            // No fish passes the end of the line.
            for (var from = 0; from < areas.Length; from++)
                moves[areas[from], areas[^1]] += side.ShareOfArea(from) * reaching[from];
        }

        /// <summary>The chance that a fish anywhere in the piece 'from' ends beyond the piece 'to'.</summary>
        /// <param name="means">mu at each edge.</param>
        /// <param name="integrals">From the table of the far edge of 'to', at each of those means.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double ChanceOfPassing(
            BetaStep step,
            int from,
            int to,
            ReadOnlySpan<double> means,
            ReadOnlySpan<double> integrals
        )
        {
            var rangeOfMean = step.Multiplier * (side.Edges[from + 1] - side.Edges[from]);
            var integral = integrals[from + 1] - integrals[from];
            if (means[from + 1] == BetaStep.HighestMean)
            {
                // Over the part of the piece where mu is capped, the chance is constant.
                var cappedRange = rangeOfMean - (BetaStep.HighestMean - means[from]);
                integral += cappedRange * BetaStep.ChanceBeyond(side.Edges[to + 1], BetaStep.HighestMean, step.Beta);
            }

            return integral / rangeOfMean;
        }
    }
}
