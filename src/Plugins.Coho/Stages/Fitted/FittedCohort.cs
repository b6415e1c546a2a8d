using Pipeline.Plugins.Coho.Kernels;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;

namespace Pipeline.Plugins.Coho.Stages.Fitted;

/// <summary>One cohort's rows of each table, at its estimates.</summary>
internal sealed class FittedCohort
{
    private readonly CohoSetup setup;
    private readonly Cohort cohort;
    private readonly Season season;

    /// <param name="estimates">The values of the free parameters.</param>
    public FittedCohort(CohoSetup setup, CohortLikelihood likelihood, double[] estimates)
    {
        this.setup = setup;
        cohort = likelihood.Cohort;
        var parameters = setup.Parameters.Read(estimates);
        season = Season.Of(setup.Dynamics, parameters, cohort);
        Recoveries = [.. FitRecoveries(parameters.Overdispersion)];

        var logLikelihood = likelihood.CreateLogLikelihood();
        Summary = new CohortRow(cohort.Label, logLikelihood(estimates), PearsonDispersion(estimates.Length));
    }

    public List<RecoveryFitRow> Recoveries { get; }

    public CohortRow Summary { get; }

    private Coast Coast => setup.Coast;

    public IEnumerable<AbundanceRow> Abundance()
    {
        var kalman = new KalmanKernel(Coast.AreaCount, setup.Settings.VarianceFloor, remembers: true);
        kalman.LogLikelihood(season, cohort);
        var smoothed = kalman.Smooth();
        for (var week = 0; week < Coast.Weeks; week++)
        {
            for (var area = 0; area < Coast.AreaCount; area++)
            {
                var expected = season.Expected[week][area];
                var mean = smoothed[week].Mean[area];
                var sd = Math.Sqrt(smoothed[week].Variance[area]);
                yield return new AbundanceRow(cohort.Label, week + 1, NameOf(area), expected, mean, sd);
            }
        }
    }

    public IEnumerable<MoveRow> Movement()
    {
        for (var week = 0; week < Coast.Weeks; week++)
        {
            var moves = season.Moves[week];
            for (var from = 0; from < Coast.AreaCount; from++)
            {
                for (var to = 0; to < Coast.AreaCount; to++)
                    yield return new MoveRow(cohort.Label, week + 1, NameOf(from), NameOf(to), moves[from, to]);
            }
        }
    }

    private IEnumerable<RecoveryFitRow> FitRecoveries(double overdispersion)
    {
        for (var week = 0; week < Coast.Weeks; week++)
        {
            for (var area = 0; area < Coast.AreaCount; area++)
            {
                var seen = cohort.Recoveries[week, area];
                var expected = season.ExpectedRecoveries(week, area);
                var variance = MultinomialLikelihood.Variance(expected, cohort.Released, overdispersion);
                var residual = expected > 0 ? (seen - expected) / Math.Sqrt(variance) : double.NaN;
                yield return new RecoveryFitRow(cohort.Label, week + 1, NameOf(area), seen, expected, residual);
            }
        }
    }

    private double PearsonDispersion(int parameterCount)
    {
        // Cells that expect under one tag would swamp the statistic.
        var cells = Recoveries.FindAll(row => row.Expected >= 1 && !double.IsNaN(row.Residual));
        var degreesOfFreedom = cells.Count - parameterCount;
        return degreesOfFreedom > 0 ? cells.Sum(row => row.Residual * row.Residual) / degreesOfFreedom : double.NaN;
    }

    private string NameOf(int area) => Coast.Areas[area].Name;
}
