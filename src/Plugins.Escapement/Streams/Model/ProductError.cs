namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>
/// The error in one run's stream life times its observer efficiency. The log of the true product over the stated one
/// is the sum of three parts, each a weight times a standard normal variable. Escapement is the apparent escapement
/// over that ratio. Counts say nothing of these parts, so only totals can move them from their priors.
/// </summary>
/// <param name="Regional">The weight of the part that is common to the species and method, in all streams.</param>
/// <param name="Local">The weight of the part that is common to the stream and method, in all years.</param>
/// <param name="Yearly">The weight of the run's own part.</param>
internal readonly record struct ProductError(double Regional, double Local, double Yearly)
{
    /// <summary>
    /// The regional weight where totals can measure that part. The stated product may then be out severalfold, so that
    /// the totals decide it, and a poor guess does not.
    /// </summary>
    public const double WeightWithTotals = 1;

    /// <param name="commonShare">The share of the variance that is common to all years. Half of it is regional.</param>
    /// <param name="hasTotals">Whether some run of this species and method has both counts and a total.</param>
    public static ProductError Of(StreamYear run, double commonShare, bool hasTotals)
    {
        if (!run.IsExpanded)
            return new ProductError(Regional: 0, Local: 0, Yearly: 0);

        var sd = run.Stated.SdOfLogProduct;
        var common = sd * Math.Sqrt(commonShare / 2);
        return new ProductError(hasTotals ? WeightWithTotals : common, common, sd * Math.Sqrt(1 - commonShare));
    }

    /// <summary>The stated standard deviation of the local and yearly parts together.</summary>
    public double SdAboutRegional => Math.Sqrt(Local * Local + Yearly * Yearly);

    /// <summary>The log ratio without the run's own part.</summary>
    public double Shared(SharedErrors shared) => Regional * shared.Regional + Local * shared.Spread * shared.Local;

    /// <summary>The standard deviation of the run's own part.</summary>
    public double YearlySd(double spread) => Yearly * spread;

    /// <summary>
    /// The distribution of the log of escapement over the run's own part, given its total if it has one.
    /// </summary>
    public Expectation LogEscapement(double logApparent, SharedErrors shared, KnownTotal? total)
    {
        var fromCounts = new Expectation(logApparent - Shared(shared), YearlySd(shared.Spread));
        return total is null ? fromCounts : fromCounts.Given(total.LogFish, total.SdOfLog);
    }
}

/// <summary>The values of the parts of <see cref="ProductError"/> that a run shares with others.</summary>
/// <param name="Spread">
/// A factor on the local and yearly weights, by which totals correct the stated CVs. Without totals it is 1.
/// </param>
internal readonly record struct SharedErrors(double Regional, double Local, double Spread);
