using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;
using Pipeline.Sdk.Findings;

namespace Pipeline.Plugins.Coho.Stages.Simulation;

/// <summary>Draws a cohort's data again: the fish, the search of the catch for tags, and their expansion.</summary>
internal static class SimulatedRecoveries
{
    /// <exception cref="InputException">The likelihood's data cannot be drawn.</exception>
    public static void RequireDrawable(CohoSetup setup)
    {
        if (setup.Settings.Likelihood == Likelihood.Overdispersed)
        {
            throw new InputException(
                null,
                "the simulated fish are not overdispersed. "
                    + "Set the model's 'likelihood' to sampled, multinomial or kalman."
            );
        }
    }

    /// <param name="design">The cohort whose release, effort and sampling are copied.</param>
    public static Cohort Draw(CohoSetup setup, Cohort design, CohortParameters parameters, Seed seed)
    {
        var fish = seed.For("fish").Open();
        var caught = SimulatedCohort.Draw(setup.Dynamics, parameters, design.Released, design.Effort, fish).Caught;

        var isSampled = setup.Settings.Likelihood == Likelihood.Sampled;
        if (isSampled && SampledLikelihood.IsOverdispersed(parameters.Overdispersion))
        {
            var season = Season.Of(setup.Dynamics, parameters, design);
            SpreadCatchUnevenly(caught, design, season, parameters.Overdispersion, seed.For("spread").Open());
        }

        var found = Search(design, caught, seed.For("sampling").Open());
        return design with { Recoveries = setup.Coast.ByCell(Expanded) };

        double Expanded(int week, int area) =>
            design.IsSampled(week, area) ? found[week, area] / design.ShareOf(week, area) : double.NaN;
    }

    /// <summary>Each tag caught is found with its cell's sampled share as the chance.</summary>
    private static double[,] Search(Cohort design, double[,] caught, RandomStream random)
    {
        var found = new double[caught.GetLength(0), caught.GetLength(1)];
        foreach (var (week, area) in design.SampledCells)
            found[week, area] = Counts.Binomial(caught[week, area], design.ShareOf(week, area), random.NextNormal());
        return found;
    }

    /// <summary>
    /// Shares the catch among its cells again, so unevenly that the tags found will have this overdispersion.
    /// </summary>
    private static void SpreadCatchUnevenly(
        double[,] caught,
        Cohort design,
        Season season,
        double overdispersion,
        RandomStream random
    )
    {
        var cells = design.SampledCells.Where(cell => cell.Week < season.Coast.LastWeek).ToArray();
        var expectedCatch = cells.Sum(Expected);
        var concentration = cells.Sum(cell => design.ShareOf(cell.Week, cell.Area) * Expected(cell)) / overdispersion;
        var weights = Array.ConvertAll(cells, DrawWeight);
        var totalWeight = weights.Sum();
        if (totalWeight == 0)
            return;

        var spread = new double[cells.Length];
        var tags = cells.Sum(cell => caught[cell.Week, cell.Area]);
        SimulatedCohort.AddMultinomial(tags, Array.ConvertAll(weights, weight => weight / totalWeight), spread, random);
        foreach (var (cell, count) in cells.Zip(spread))
            caught[cell.Week, cell.Area] = count;

        double Expected(WeekAndArea cell) => season.ExpectedRecoveries(cell.Week, cell.Area);

        double DrawWeight(WeekAndArea cell) =>
            Expected(cell) > 0 ? random.NextGamma(concentration * Expected(cell) / expectedCatch) : 0;
    }
}
