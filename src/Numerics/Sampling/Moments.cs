namespace Pipeline.Numerics.Sampling;

/// <summary>The running mean and covariance of a chain's positions (Welford 1962).</summary>
internal sealed class Moments(int size)
{
    /// <summary>The lower triangle of the sums of products of deviations from the mean.</summary>
    private readonly double[,] scatter = new double[size, size];

    private readonly double[] previous = new double[size];
    private int count;

    public double[] Mean { get; } = new double[size];

    /// <summary>How many positions differed from the one before.</summary>
    public int Moves { get; private set; }

    public void Add(ReadOnlySpan<double> position)
    {
        if (!position.SequenceEqual(previous))
            Moves++;
        position.CopyTo(previous);
        count++;

        // The scatter is updated first, because its formula needs the mean of the earlier positions.
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                scatter[i, j] += (position[i] - Mean[i]) * (position[j] - Mean[j]) * (count - 1) / count;
        }

        for (var i = 0; i < size; i++)
            Mean[i] += (position[i] - Mean[i]) / count;
    }

    /// <summary>The lower triangle of the covariance. Correlations are shrunk a little while moves are few.</summary>
    public double[,] Covariance()
    {
        var shrinkage = Moves / (Moves + 1.0);
        var covariance = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
                covariance[i, j] = scatter[i, j] / (count - 1) * shrinkage;
            covariance[i, i] = scatter[i, i] / (count - 1);
        }

        return covariance;
    }
}
