namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Equal cells from 0 to the highest q. A distribution of q is a chance for each cell, spread evenly within it, and a
/// likelihood is a value at each midpoint.
/// </summary>
internal sealed record Cells(int Count, double HighestQ)
{
    /// <summary>Values within this share of the highest count as equal to it.</summary>
    private const double TieTolerance = 1e-6;

    public double Width => HighestQ / Count;

    public double[] Midpoints =>
        field ??= [.. Enumerable.Range(0, Count).Select(cell => (cell + 0.5) * HighestQ / Count)];

    /// <summary>The weights, scaled to add up to 1.</summary>
    public static double[] Normalised(double[] weights)
    {
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The cell of the highest weight, or the middle one of those that tie for it.</summary>
    public static int Peak(double[] weights)
    {
        var threshold = weights.Max() * (1 - TieTolerance);
        var tied = Enumerable.Range(0, weights.Length).Where(cell => weights[cell] >= threshold).ToList();
        return tied[tied.Count / 2];
    }

    /// <summary>How many cells, with the fraction of the last, hold a share p of the chances.</summary>
    public static double CellsHolding(double[] chances, double p)
    {
        var cell = 0;
        var rest = p;
        while (cell < chances.Length - 1 && rest > chances[cell])
        {
            rest -= chances[cell];
            cell++;
        }

        return cell + Math.Min(1, rest / chances[cell]);
    }

    public double Quantile(double[] chances, double p) => CellsHolding(chances, p) * Width;

    /// <summary>The chance of a value below q.</summary>
    public double ChanceBelow(ReadOnlySpan<double> chances, double q)
    {
        var wholeCells = (int)Math.Min(Count, q / Width);
        var sum = wholeCells < Count ? chances[wholeCells] * (q / Width - wholeCells) : 0;
        foreach (var chance in chances[..wholeCells])
            sum += chance;
        return Math.Min(1, sum);
    }

    /// <summary>P(q &lt; 1).</summary>
    public double ChanceOfDepensation(ReadOnlySpan<double> chances) => ChanceBelow(chances, 1);

    public Summary Summarise(ReadOnlySpan<double> chances)
    {
        var q = Midpoints;
        var mean = 0.0;
        var meanSquare = 0.0;
        for (var cell = 0; cell < Count; cell++)
        {
            mean += chances[cell] * q[cell];
            meanSquare += chances[cell] * q[cell] * q[cell];
        }

        var varianceWithinCell = Width * Width / 12;
        var variance = meanSquare + varianceWithinCell - mean * mean;
        return new Summary(mean, Math.Sqrt(Math.Max(0, variance)), ChanceOfDepensation(chances));
    }
}

/// <summary>The mean and sd of a distribution of q, and its chance that q is below 1.</summary>
internal readonly record struct Summary(double Mean, double Sd, double PDepensation);
