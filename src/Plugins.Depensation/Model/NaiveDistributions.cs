namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// The two distributions of q that the introduction of Liermann and Hilborn (1997) rejects. Both mistake each stock's
/// error of estimation for variation between stocks. They are reported for comparison.
/// </summary>
internal static class NaiveDistributions
{
    /// <summary>The histogram of the stocks' point estimates.</summary>
    /// <param name="likelihoods">By stock and cell.</param>
    public static double[] OfPointEstimates(Cells cells, double[][] likelihoods)
    {
        var histogram = new double[cells.Count];
        foreach (var likelihood in likelihoods)
            histogram[Cells.Peak(likelihood)] += 1.0 / likelihoods.Length;
        return histogram;
    }

    /// <summary>Equation 1, with q for its d: the mean of the stocks' own posteriors under a flat prior.</summary>
    /// <param name="likelihoods">By stock and cell.</param>
    public static double[] MeanOfProfiles(double[][] likelihoods)
    {
        var posteriors = Array.ConvertAll(likelihoods, Cells.Normalised);
        var equalWeights = Array.ConvertAll(likelihoods, _ => 1.0 / likelihoods.Length);
        return Hierarchy.WeightedSum(posteriors, equalWeights);
    }
}
