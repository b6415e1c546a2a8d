using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Coho.Model;

namespace Pipeline.Plugins.Coho.Kernels;

/// <summary>
/// For one edge between areas, the integral of <see cref="BetaStep.ChanceBeyond"/> over the mean mu, from 0 upwards.
/// It depends on mu and beta alone, so one table serves all weeks and parameters, and is interpolated with quintics.
/// A cell holds the integral divided by mu, which is the average chance up to there. Rows are steps of ln beta.
/// Columns are steps of logit mu about the edge, in standard deviations, which keeps even a narrow kernel smooth.
/// </summary>
internal sealed class CrossingTable(double edge)
{
    private const int Nodes = QuinticWeights.Nodes;

    /// <summary>A column's width, in standard deviations of logit mu.</summary>
    private const double ColumnStep = 0.125;

    /// <summary>The column at the edge. The table reaches 13 standard deviations to each side of it.</summary>
    private const int MiddleColumn = 104;
    private const int Columns = 2 * MiddleColumn + 1;

    /// <summary>The first column that has enough nodes about it to interpolate.</summary>
    private const int FirstInnerColumn = QuinticWeights.NodesBefore;

    /// <summary>The last such column.</summary>
    private const int LastInnerColumn = Columns - Nodes + QuinticWeights.NodesBefore;

    // Rows and bands are made when first needed. Threads that race to make one make the same one.
    private readonly double[]?[] rows = new double[BetaRows.TableRows][];
    private readonly double[]?[] bands = new double[BetaRows.TableRows][];

    /// <summary>Writes the integral from 0 up to each mean.</summary>
    /// <param name="logits">The logit of each mean.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillIntegrals(
        in BetaRows betaRows,
        ReadOnlySpan<double> means,
        ReadOnlySpan<double> logits,
        Span<double> integrals
    )
    {
        var axis = AxisAt(betaRows.Beta);
        bands[betaRows.First] ??= MakeBand(betaRows.First);
        var band = bands[betaRows.First]!;
        var rowWeights = betaRows.Weights;

        // Each end of the table is looked up at most once, and only if some mean lies past it.
        TableEnd low = default;
        TableEnd high = default;
        for (var i = 0; i < means.Length; i++)
        {
            var column = axis.ColumnOf(logits[i]);
            if (column < FirstInnerColumn)
            {
                // Far short of the edge the chance is nil, or in proportion to mu.
                if (!low.IsKnown)
                    low = new TableEnd(axis.MeanAt(FirstInnerColumn), Interpolate(band, rowWeights, FirstInnerColumn));
                integrals[i] = low.AverageChance * means[i] * means[i] / low.Mean;
            }
            else if (column >= LastInnerColumn)
            {
                // Far past the edge the chance is 1.
                if (!high.IsKnown)
                    high = new TableEnd(axis.MeanAt(LastInnerColumn), Interpolate(band, rowWeights, LastInnerColumn));
                integrals[i] = high.AverageChance * high.Mean + (means[i] - high.Mean);
            }
            else
            {
                integrals[i] = Interpolate(band, rowWeights, column) * means[i];
            }
        }
    }

    /// <summary>Interpolates down each of the six nearest columns, and then across them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Interpolate(double[] band, in QuinticWeights rowWeights, double column)
    {
        var wholeColumn = (int)column;
        var columnWeights = new QuinticWeights(column - wholeColumn);
        var nodes = band.AsSpan((wholeColumn - QuinticWeights.NodesBefore) * Nodes, Nodes * Nodes);
        return columnWeights.Interpolate(
            rowWeights.Interpolate(nodes),
            rowWeights.Interpolate(nodes[Nodes..]),
            rowWeights.Interpolate(nodes[(2 * Nodes)..]),
            rowWeights.Interpolate(nodes[(3 * Nodes)..]),
            rowWeights.Interpolate(nodes[(4 * Nodes)..]),
            rowWeights.Interpolate(nodes[(5 * Nodes)..])
        );
    }

    /// <summary>
    /// The chance rises from 0 to 1 about mu = edge. When beta times the edge is small it rises later and more slowly,
    /// and the term 0.1 / beta and the 1 under the root keep the columns on that rise.
    /// </summary>
    private ColumnAxis AxisAt(double beta)
    {
        var middleLogit = Portable.Log(edge / (1 - edge) + 0.1 / beta);
        return new ColumnAxis(middleLogit, ColumnStep / Math.Sqrt(1 + beta * edge));
    }

    /// <summary>Six rows, stored column by column so that the 36 nodes of one interpolation lie together.</summary>
    private double[] MakeBand(int firstRow)
    {
        var band = new double[Columns * Nodes];
        for (var node = 0; node < Nodes; node++)
        {
            rows[firstRow + node] ??= MakeRow(BetaRows.BetaOf(firstRow + node));
            var row = rows[firstRow + node]!;
            for (var column = 0; column < Columns; column++)
                band[column * Nodes + node] = row[column];
        }

        return band;
    }

    private double[] MakeRow(double beta)
    {
        // The integration rule needs two more nodes at each end.
        const int Margin = 2;
        var axis = AxisAt(beta);
        double[] means = [.. Enumerable.Range(-Margin, Columns + 2 * Margin).Select(axis.MeanAt)];

        // The integral runs over columns, and mu changes by mu (1 - mu) times the step in each.
        var integrand = Array.ConvertAll(means, mean =>
            BetaStep.ChanceBeyond(edge, mean, beta) * mean * (1 - mean) * axis.LogitStep
        );

        // Up to the first column the chance is in proportion to mu, so the integral is a triangle's area.
        var firstMean = means[Margin];
        var integral = BetaStep.ChanceBeyond(edge, firstMean, beta) * firstMean / 2;

        var row = new double[Columns];
        row[0] = integral / firstMean;
        for (var column = 1; column < Columns; column++)
        {
            integral += IntegralOverStepTo(column + Margin, integrand);
            row[column] = integral / means[column + Margin];
        }

        return row;
    }

    /// <summary>The integral from node i - 1 to node i of the quintic through the six nearest nodes.</summary>
    private static double IntegralOverStepTo(int i, double[] f) =>
        (802 * (f[i - 1] + f[i]) - 93 * (f[i - 2] + f[i + 1]) + 11 * (f[i - 3] + f[i + 2])) / 1440;

    /// <summary>Where the columns lie in logit mu, at one beta.</summary>
    private readonly record struct ColumnAxis(double MiddleLogit, double LogitStep)
    {
        public double ColumnOf(double logit) => (logit - MiddleLogit) / LogitStep + MiddleColumn;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double MeanAt(int column) => BetaStep.Logistic(MiddleLogit + (column - MiddleColumn) * LogitStep);
    }

    /// <summary>The table's value at its first or last inner column, from which it is extended.</summary>
    private readonly record struct TableEnd(double Mean, double AverageChance)
    {
        public bool IsKnown => Mean != 0;
    }
}
