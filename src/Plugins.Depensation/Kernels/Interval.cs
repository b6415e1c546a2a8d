namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>A range of one hyperparameter.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Width => High - Low;

    public double Midpoint(int step, int steps) => Low + (step + 0.5) / steps * Width;

    public double[] Midpoints(int steps)
    {
        var midpoints = new double[steps];
        for (var step = 0; step < steps; step++)
            midpoints[step] = Midpoint(step, steps);
        return midpoints;
    }

    /// <summary>The part that lies from one value to another.</summary>
    public Interval Between(double low, double high) => new(Math.Max(Low, low), Math.Min(High, high));
}
