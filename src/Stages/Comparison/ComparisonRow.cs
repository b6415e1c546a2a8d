using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Stages.Comparison;

/// <summary>A row of the table <c>comparison</c>: one model's scores, and how far they are from the best.</summary>
/// <param name="HighParetoK">How many observations have a Pareto k too high for LOO to be reliable.</param>
/// <param name="NcvLogLikelihood">The negative cross-validation log likelihood, from each observation's CPO.</param>
internal sealed record ComparisonRow(
    string Model,
    int Observations,
    double ElpdLoo,
    double SeElpdLoo,
    double PLoo,
    double ElpdDiff,
    double SeDiff,
    double MaxParetoK,
    int HighParetoK,
    double ElpdWaic,
    double SeElpdWaic,
    double PWaic,
    double Waic,
    double ElpdWaicDiff,
    double SeWaicDiff,
    double MeanDeviance,
    double Pd,
    double Dic,
    double NcvLogLikelihood,
    double LogJacobian,
    double Skewness,
    double Kurtosis
)
{
    public static ComparisonRow Of(ScoredModel model, ScoredModel bestByLoo, ScoredModel bestByWaic)
    {
        var scores = model.Scores;
        var looDifferences = scores.Zip(bestByLoo.Scores, (own, best) => own.ElpdLoo - best.ElpdLoo);
        var waicDifferences = scores.Zip(bestByWaic.Scores, (own, best) => own.ElpdWaic - best.ElpdWaic);
        var residuals = model.Observations.Select(row => row.Residual).OfType<double>().ToArray();
        return new ComparisonRow(
            Model: model.Id,
            Observations: scores.Length,
            ElpdLoo: model.ElpdLoo,
            SeElpdLoo: SeOfSum(scores.Select(score => score.ElpdLoo)),
            PLoo: scores.Sum(score => score.PLoo),
            ElpdDiff: model.ElpdLoo - bestByLoo.ElpdLoo,
            SeDiff: SeOfSum(looDifferences),
            MaxParetoK: scores.Max(score => score.ParetoK),
            HighParetoK: scores.Count(score => score.ParetoK > ParetoSmoothing.UnreliableShape),
            ElpdWaic: model.ElpdWaic,
            SeElpdWaic: SeOfSum(scores.Select(score => score.ElpdWaic)),
            PWaic: scores.Sum(score => score.PWaic),
            Waic: -2 * model.ElpdWaic,
            ElpdWaicDiff: model.ElpdWaic - bestByWaic.ElpdWaic,
            SeWaicDiff: SeOfSum(waicDifferences),
            MeanDeviance: model.MeanDeviance,
            Pd: model.Pd,
            Dic: model.MeanDeviance + model.Pd,
            NcvLogLikelihood: -scores.Sum(score => score.LogCpo),
            LogJacobian: model.Observations.Sum(row => row.LogJacobian),
            Skewness: Sample.StandardMoment(residuals, power: 3),
            Kurtosis: Sample.StandardMoment(residuals, power: 4)
        );
    }

    /// <summary>The standard error of a sum that has a term for each observation.</summary>
    private static double SeOfSum(IEnumerable<double> terms)
    {
        var values = terms.ToArray();
        return Math.Sqrt(values.Length * Sample.Variance(values));
    }
}
