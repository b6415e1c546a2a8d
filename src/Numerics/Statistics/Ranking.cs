namespace Pipeline.Numerics.Statistics;

/// <summary>Values in ascending order, with the place that each had before they were sorted.</summary>
internal sealed record Ranking(double[] Ascending, int[] Origins)
{
    public static Ranking Of(ReadOnlySpan<double> values)
    {
        var ascending = values.ToArray();
        var origins = Enumerable.Range(0, values.Length).ToArray();
        Array.Sort(ascending, origins);
        return new Ranking(ascending, origins);
    }

    /// <summary>
    /// The ranking of the values' distances from a centre. It needs no second sort, because the farthest value that
    /// remains is always at one end or the other.
    /// </summary>
    public Ranking FoldedAbout(double centre)
    {
        var distances = new double[Origins.Length];
        var origins = new int[Origins.Length];
        var low = 0;
        var high = Origins.Length - 1;
        for (var rank = Origins.Length - 1; rank >= 0; rank--)
        {
            var lowDistance = Math.Abs(Ascending[low] - centre);
            var highDistance = Math.Abs(Ascending[high] - centre);
            if (lowDistance > highDistance)
            {
                distances[rank] = lowDistance;
                origins[rank] = Origins[low];
                low++;
            }
            else
            {
                distances[rank] = highDistance;
                origins[rank] = Origins[high];
                high--;
            }
        }

        return new Ranking(distances, origins);
    }
}
