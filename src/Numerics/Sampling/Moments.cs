namespace Pipeline.Numerics.Sampling;

/// <summary>The running mean and covariance of a chain's positions (Welford 1962).</summary>
internal sealed class Moments(int size)
{
    private readonly double[,] products = new double[size, size];
    private readonly double[] last = new double[size];
    private int count;

    public double[] Mean { get; } = new double[size];

    /// <summary>How many positions differed from the one before.</summary>
    public int Moves { get; private set; }

    public void Add(ReadOnlySpan<double> position)
    {
        Moves += position.SequenceEqual(last) ? 0 : 1;
        position.CopyTo(last);
        count++;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                products[i, j] += (position[i] - Mean[i]) * (position[j] - Mean[j]) * (count - 1) / count;
        }

        for (var i = 0; i < size; i++)
            Mean[i] += (position[i] - Mean[i]) / count;
    }

    /// <summary>The lower triangle, with correlations shrunk a little while the moves are few.</summary>
    public double[,] Covariance()
    {
        var covariance = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                covariance[i, j] = products[i, j] / (count - 1) * (i == j ? 1 : Moves / (Moves + 1.0));
        }

        return covariance;
    }
}
