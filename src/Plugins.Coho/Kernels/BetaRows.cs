using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Coho.Kernels;

/// <summary>
/// The six rows of a <see cref="CrossingTable"/> that surround one beta. Rows are equal steps of ln beta.
/// </summary>
internal readonly struct BetaRows
{
    /// <summary>The rows of a whole table, which are enough for the highest beta, 2e6.</summary>
    public const int TableRows = 66;

    private const double LogBetaStep = 0.25;

    public readonly QuinticWeights Weights;

    public BetaRows(double beta)
    {
        var steps = Portable.Log(beta) / LogBetaStep;
        Beta = beta;
        First = (int)steps;
        Weights = new QuinticWeights(steps - First);
    }

    public double Beta { get; }

    /// <summary>The index of the first of the six.</summary>
    public int First { get; }

    /// <summary>
    /// The beta of a row. The table starts two rows below the least beta, 1, to interpolate there too.
    /// </summary>
    public static double BetaOf(int row) => Portable.Exp((row - QuinticWeights.NodesBefore) * LogBetaStep);
}
