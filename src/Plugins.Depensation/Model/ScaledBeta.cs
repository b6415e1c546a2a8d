using BetaDistribution = Pipeline.Numerics.Functions.Beta;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>A beta distribution of q over its highest value, which is the scaling given before equation 12.</summary>
internal readonly record struct ScaledBeta(double Alpha, double Beta)
{
    /// <summary>The beta with the same mean and sd as a distribution on cells.</summary>
    public static ScaledBeta ByMoments(Cells cells, double[] chances)
    {
        var summary = cells.Summarise(chances);
        var size = summary.Mean * (cells.HighestQ - summary.Mean) / (summary.Sd * summary.Sd) - 1;
        return new ScaledBeta(size * summary.Mean / cells.HighestQ, size * (1 - summary.Mean / cells.HighestQ));
    }

    /// <summary>The density of equation 12, integrated over each of some equal cells.</summary>
    public double[] Chances(int cellCount)
    {
        var chances = new double[cellCount];
        FillChances(chances, 0, cellCount);
        return chances;
    }

    /// <summary>The same, for only the cells from a first one up to, but not including, an end.</summary>
    public void FillChances(double[] chances, int first, int end)
    {
        var belowCell = BetaDistribution.Cdf((double)first / chances.Length, Alpha, Beta);
        for (var cell = first; cell < end; cell++)
        {
            // Rounding must not make a chance negative.
            var belowNext = Math.Max(belowCell, BetaDistribution.Cdf((cell + 1.0) / chances.Length, Alpha, Beta));
            chances[cell] = belowNext - belowCell;
            belowCell = belowNext;
        }
    }
}
