using Pipeline.Numerics.Functions;

namespace Pipeline.Stages.Comparison;

/// <summary>A row of the table <c>pointwise</c>: how well one model predicts one observation.</summary>
/// <param name="Cpo">The conditional predictive ordinate, which is the observation's density given the others.</param>
internal sealed record PointwiseRow(
    string Model,
    string Observation,
    double Value,
    double? Residual,
    double Cpo,
    double ElpdLoo,
    double ElpdWaic,
    double ParetoK
)
{
    public static IEnumerable<PointwiseRow> AllOf(ScoredModel model)
    {
        foreach (var (row, score) in model.Observations.Zip(model.Scores))
        {
            yield return new PointwiseRow(
                Model: model.Id,
                Observation: row.Observation,
                Value: row.Value,
                Residual: row.Residual,
                Cpo: Portable.Exp(score.LogCpo),
                ElpdLoo: score.ElpdLoo,
                ElpdWaic: score.ElpdWaic,
                ParetoK: score.ParetoK
            );
        }
    }
}
