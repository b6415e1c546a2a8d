using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation;

/// <summary>Equal cells from 0 to the highest q. A distribution is a probability for each, spread evenly within it.</summary>
internal sealed record Cells(int Count, double Highest)
{
    public double Width => Highest / Count;

    public double[] Midpoints =>
        field ??= [.. Enumerable.Range(0, Count).Select(cell => (cell + 0.5) * Highest / Count)];

    public static double[] Normalised(double[] weights)
    {
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The middle of the cells that tie for the highest.</summary>
    public static int Peak(double[] weights)
    {
        var highest = weights.Max();
        var tied = Enumerable.Range(0, weights.Length).Where(cell => weights[cell] >= highest * (1 - 1e-6)).ToList();
        return tied[tied.Count / 2];
    }

    public Summary Summarise(ReadOnlySpan<double> chances)
    {
        var (mean, square) = (0.0, 0.0);
        var q = Midpoints;
        for (var cell = 0; cell < Count; cell++)
            (mean, square) = (mean + chances[cell] * q[cell], square + chances[cell] * q[cell] * q[cell]);
        return new Summary(mean, square + Width * Width / 12, Below(chances, 1));
    }

    public double Below(ReadOnlySpan<double> chances, double q)
    {
        var whole = (int)Math.Min(Count, q / Width);
        var sum = whole < Count ? chances[whole] * (q / Width - whole) : 0;
        foreach (var chance in chances[..whole])
            sum += chance;
        return Math.Min(1, sum);
    }

    public double Quantile(double[] chances, double p)
    {
        var cell = 0;
        for (; cell < Count - 1 && p > chances[cell]; cell++)
            p -= chances[cell];
        return (cell + Math.Min(1, p / chances[cell])) * Width;
    }

    public Estimate Describe(string name, double[] chances)
    {
        var summary = Summarise(chances);
        return new()
        {
            Parameter = name,
            Value = Quantile(chances, 0.5),
            Mean = summary.Mean,
            Sd = summary.Sd,
            Lower = Quantile(chances, 0.025),
            Upper = Quantile(chances, 0.975),
        };
    }
}

/// <summary>What is linear in a distribution of q, and so can be averaged over hyperparameters.</summary>
internal readonly record struct Summary(double Mean, double MeanSquare, double Depensation)
{
    public double Sd => Math.Sqrt(Math.Max(0, MeanSquare - Mean * Mean));
}
