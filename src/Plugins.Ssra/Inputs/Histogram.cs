namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>A distribution whose density is constant within each of some equal cells that start at 0.</summary>
internal sealed class Histogram
{
    private readonly double width;

    /// <summary>The probability below each cell's lower edge, and then below the last cell's upper edge.</summary>
    private readonly double[] below;

    /// <param name="densities">Each cell's density, on any scale.</param>
    public Histogram(double width, double[] densities)
    {
        this.width = width;
        var total = densities.Sum();
        below = new double[densities.Length + 1];
        for (var cell = 0; cell < densities.Length; cell++)
            below[cell + 1] = below[cell] + densities[cell] / total;
    }

    private int LastCell => below.Length - 2;

    public double Cdf(double value)
    {
        var cellsBelow = value / width;
        var cell = (int)Math.Min(LastCell, cellsBelow);
        var shareOfCell = cellsBelow - cell;
        return Math.Min(1, below[cell] + shareOfCell * ProbabilityOf(cell));
    }

    public double Quantile(double p)
    {
        var cell = Math.Clamp(Array.FindLastIndex(below, edge => edge < p), 0, LastCell);
        var shareOfCell = ProbabilityOf(cell) > 0 ? (p - below[cell]) / ProbabilityOf(cell) : 1;
        return width * (cell + shareOfCell);
    }

    private double ProbabilityOf(int cell) => below[cell + 1] - below[cell];
}
