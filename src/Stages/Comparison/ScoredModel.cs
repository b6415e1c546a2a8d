using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;
using Pipeline.Stages.Mcmc;

namespace Pipeline.Stages.Comparison;

/// <summary>A fitted model with a score for each of its observations, in the order of their labels.</summary>
internal sealed record ScoredModel(string Id, ObservationRow[] Observations, PredictiveScore[] Scores)
{
    public double ElpdLoo => Scores.Sum(score => score.ElpdLoo);

    public double ElpdWaic => Scores.Sum(score => score.ElpdWaic);

    public double MeanDeviance => -2 * Scores.Sum(score => score.MeanLogLikelihood);

    public double Pd => MeanDeviance + 2 * Observations.Sum(row => row.PlugInLogLikelihood ?? double.NaN);

    public static ScoredModel Of(GatheredStage fit, Workers workers)
    {
        if (!fit.Tables.Has(PointwiseTables.LogLikelihood))
            throw new InputException(
                null,
                $"the model of '{fit.Id}' gives no likelihood for each observation, so it cannot be compared. Leave it out."
            );

        var observations = fit
            .Tables.Rows<ObservationRow>(PointwiseTables.Observations)
            .OrderBy(row => row.Observation, StringComparer.Ordinal)
            .ToArray();
        var draws = new DrawTable(fit.Tables.Table(PointwiseTables.LogLikelihood), PointwiseTables.LogLikelihood);
        return new ScoredModel(
            fit.Id,
            observations,
            workers.Map(observations.Length, i => PredictiveScore.Of(draws[observations[i].Observation]))
        );
    }

    public void RequireSameData(ScoredModel other)
    {
        var ours = Observations.Select(row => (row.Observation, row.Value)).ToList();
        var theirs = other.Observations.Select(row => (row.Observation, row.Value)).ToList();
        var differing = ours.Except(theirs)
            .Concat(theirs.Except(ours))
            .Select(point => Words.Quote(point.Observation))
            .Distinct()
            .ToList();
        if (differing.Count > 0)
        {
            throw new InputException(
                null,
                $"'{Id}' and '{other.Id}' were fitted to different observations, so their scores do not compare. They differ in {Words.List(differing)}. Fit both to the same data."
            );
        }
    }
}
