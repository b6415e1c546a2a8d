using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>
/// Next week's position is beta, about a mean that shrinks towards home (Newman 2000, equations 3.3 and 3.4). Each side of the natal
/// point is a line of its own, from 0 there to 1 at its end, and the natal area is a piece of each.
/// </summary>
internal sealed class BetaMovement(Coast coast) : IMovement
{
    public const double HighestPrecision = 1e4;

    private const double Offset = 0.01;
    private const double HighestMean = 0.9999;

    private readonly Side[] sides = [.. new[] { Side.Of(coast, -1), Side.Of(coast, 1) }.OfType<Side>()];

    public IReadOnlyList<CohortParameter> Parameters { get; } =
    [
        // The multiplier passes one half at week 460 / m1, which is first guessed at nine tenths of the season.
        CohortParameter.Positive("move_timing", 0.5, 2000, 510.0 / coast.Weeks, scale: 1.1, spread: 0.2),
        CohortParameter.Positive("move_precision", 1e-3, HighestPrecision, 5, scale: 30, spread: 1),
    ];

    public void Fill(ReadOnlySpan<double> values, int week, SquareMatrix moves)
    {
        var multiplier = Math.Max(1e-100, Logistic(4.6 - 0.01 * values[0] * week));
        var beta = 1 + 200 * Math.Min(values[1], HighestPrecision) * Logistic(4.6 - (double)week * week / coast.Weeks);
        var rows = new CrossingTable.Rows(beta);
        moves.Clear();
        foreach (var side in sides)
            side.Add(multiplier, rows, moves);
    }

    private static double Logistic(double x) => 1 / (1 + Portable.Exp(-x));

    /// <param name="Areas">From the natal area outwards.</param>
    /// <param name="Edges">From 0 to 1.</param>
    /// <param name="NatalShare">This side's share of the natal area's length.</param>
    private sealed record Side(int[] Areas, double[] Edges, double NatalShare)
    {
        private readonly CrossingTable[] crossings = [.. Edges[1..^1].Select(edge => new CrossingTable(edge))];

        public static Side? Of(Coast coast, int direction)
        {
            int[] areas =
            [
                .. Enumerable
                    .Range(0, direction < 0 ? coast.Natal + 1 : coast.Size - coast.Natal)
                    .Select(step => coast.Natal + direction * step),
            ];
            double[] distances =
            [
                0,
                .. areas.Select(area =>
                    Math.Abs((direction < 0 ? coast.Areas[area].South : coast.Areas[area].North) - coast.NatalPoint)
                ),
            ];
            return distances[^1] == 0
                ? null
                : new Side(
                    areas,
                    [.. distances.Select(distance => distance / distances[^1])],
                    distances[1] / coast.Areas[coast.Natal].Length
                );
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(double multiplier, in CrossingTable.Rows rows, SquareMatrix moves)
        {
            var pieces = Areas.Length;
            Span<double> means = stackalloc double[pieces + 1];
            Span<double> logits = stackalloc double[pieces + 1];
            for (var i = 0; i <= pieces; i++)
            {
                means[i] = Math.Min(multiplier * (Edges[i] + Offset), HighestMean);
                logits[i] = Portable.Log(means[i] / (1 - means[i]));
            }

            // The chance of ending past the last edge, for a fish anywhere in each piece.
            Span<double> past = stackalloc double[pieces];
            Span<double> integrals = stackalloc double[pieces + 1];
            past.Fill(1);
            for (var edge = 0; edge < pieces; edge++)
            {
                if (edge < crossings.Length)
                    crossings[edge].Integrals(rows, means, logits, integrals);
                for (var from = 0; from < pieces; from++)
                {
                    var beyond = 0.0;
                    if (edge < crossings.Length)
                    {
                        var width = multiplier * (Edges[from + 1] - Edges[from]);
                        var capped =
                            means[from + 1] == HighestMean
                                ? (width - (HighestMean - means[from])) * crossings[edge].Chance(HighestMean, rows.Beta)
                                : 0;
                        beyond = Math.Clamp((integrals[from + 1] - integrals[from] + capped) / width, 0, past[from]);
                    }

                    moves[Areas[from], Areas[edge]] += (from == 0 ? NatalShare : 1) * (past[from] - beyond);
                    past[from] = beyond;
                }
            }
        }
    }
}
