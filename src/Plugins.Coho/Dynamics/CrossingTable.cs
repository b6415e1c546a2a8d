using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>
/// For one edge between areas: the integral over mu of the chance that a beta with mean mu lies past the edge. A piece's move is the
/// difference of two such integrals. They depend on mu and beta alone, so they are tabulated once, for all weeks and parameters,
/// and interpolated with quintics. Columns are standard deviations of logit mu about the edge, which keeps even a narrow kernel
/// smooth. Rows are steps of ln beta, made when first needed.
/// </summary>
internal sealed class CrossingTable(double edge)
{
    private const int Points = 6;
    private const int Reach = 104;
    private const int Columns = 2 * Reach + 1;
    private const double ColumnStep = 0.125;
    private const double RowStep = 0.25;

    /// <summary>Enough for the highest beta, 2e6.</summary>
    private const int RowCount = 66;

    /// <summary>Each cell is the integral over mu: the mean chance up to there. Threads that race to make a row make the same one.</summary>
    private readonly double[]?[] table = new double[RowCount][];
    private readonly double[]?[] bands = new double[RowCount][];

    public double Chance(double mean, double beta) => 1 - Beta.Cdf(edge, mean * beta / (1 - mean), beta);

    /// <summary>The integral from 0 up to each mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrals(in Rows rows, ReadOnlySpan<double> means, ReadOnlySpan<double> logits, Span<double> integrals)
    {
        var (centre, step) = Grid(rows.Beta);
        var band = bands[rows.First] ??= MakeBand(rows.First);
        var down = rows.Weights;
        var (leftMean, left, rightMean, right) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < means.Length; i++)
        {
            var column = (logits[i] - centre) / step + Reach;
            if (column < 2)
            {
                // Far below the edge the chance is nil, or in proportion to mu.
                if (leftMean == 0)
                    (leftMean, left) = (Mean(centre + (2 - Reach) * step), At(band, down, 2));
                integrals[i] = left * means[i] * means[i] / leftMean;
            }
            else if (column >= Columns - 4)
            {
                if (rightMean == 0)
                    (rightMean, right) = (Mean(centre + (Reach - 3) * step), At(band, down, Columns - 4));
                integrals[i] = right * rightMean + (means[i] - rightMean);
            }
            else
            {
                integrals[i] = At(band, down, column) * means[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double[] band, in Weights down, double column)
    {
        var whole = (int)column;
        var along = new Weights(column - whole);
        var nodes = band.AsSpan((whole - 2) * Points, Points * Points);
        return along.Sum(
            down.Sum(nodes),
            down.Sum(nodes[6..]),
            down.Sum(nodes[12..]),
            down.Sum(nodes[18..]),
            down.Sum(nodes[24..]),
            down.Sum(nodes[30..])
        );
    }

    private static double Mean(double logit) => 1 / (1 + Portable.Exp(-logit));

    /// <summary>The logit at the middle column, and a column's width. The terms in beta keep the grid on the rise when beta times the edge is small.</summary>
    private (double Centre, double Step) Grid(double beta) =>
        (Portable.Log(edge / (1 - edge) + 0.1 / beta), ColumnStep / Math.Sqrt(1 + beta * edge));

    /// <summary>The six rows about a beta, column by column, so that one value's 36 nodes lie together.</summary>
    private double[] MakeBand(int first)
    {
        var band = new double[Columns * Points];
        for (var r = 0; r < Points; r++)
        {
            var row = table[first + r] ??= MakeRow(first + r);
            for (var column = 0; column < Columns; column++)
                band[column * Points + r] = row[column];
        }

        return band;
    }

    private double[] MakeRow(int row)
    {
        var beta = Portable.Exp((row - 2) * RowStep);
        var (centre, step) = Grid(beta);

        // Two more nodes at each end serve the integration rule, which is exact for quintics.
        double[] means = [.. Enumerable.Range(-Reach - 2, Columns + 4).Select(column => Mean(centre + column * step))];
        double[] f = [.. means.Select(mean => Chance(mean, beta) * mean * (1 - mean) * step)];
        var cells = new double[Columns];
        var integral = Chance(means[2], beta) * means[2] / 2;
        for (var i = 2; i < Columns + 2; i++)
        {
            integral +=
                i == 2 ? 0 : (802 * (f[i - 1] + f[i]) - 93 * (f[i - 2] + f[i + 1]) + 11 * (f[i - 3] + f[i + 2])) / 1440;
            cells[i - 2] = integral / means[i];
        }

        return cells;
    }

    /// <summary>Lagrange weights of the six nodes at -2 to 3, for a point between 0 and 1.</summary>
    public readonly struct Weights
    {
        private readonly double w0,
            w1,
            w2,
            w3,
            w4,
            w5;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Weights(double x)
        {
            var (low, middle, high) = ((x + 2) * (x + 1), x * (x - 1), (x - 2) * (x - 3));
            w0 = (x + 1) * middle * high * (-1.0 / 120);
            w1 = (x + 2) * middle * high * (1.0 / 24);
            w2 = low * (x - 1) * high * (-1.0 / 12);
            w3 = low * x * high * (1.0 / 12);
            w4 = low * middle * (x - 3) * (-1.0 / 24);
            w5 = low * middle * (x - 2) * (1.0 / 120);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Sum(double a, double b, double c, double d, double e, double f) =>
            w0 * a + w1 * b + (w2 * c + w3 * d) + (w4 * e + w5 * f);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Sum(ReadOnlySpan<double> nodes) =>
            Sum(nodes[0], nodes[1], nodes[2], nodes[3], nodes[4], nodes[5]);
    }

    /// <summary>The rows around one beta, with their weights.</summary>
    public readonly struct Rows
    {
        public readonly Weights Weights;

        public Rows(double beta)
        {
            var row = Portable.Log(beta) / RowStep;
            (Beta, First, Weights) = (beta, (int)row, new Weights(row - (int)row));
        }

        public double Beta { get; }

        public int First { get; }
    }
}
