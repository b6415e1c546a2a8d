using Pipeline.Numerics.Randomness;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>
/// Follows whole fish by the binomial and multinomial steps that the paper's normal model approximates, so none is ever negative.
/// It takes the same random numbers whatever the effort.
/// </summary>
internal static class CohortSimulator
{
    /// <summary>The fish alive as the season opens, and the catch by week and area, which in the last week is all that are left.</summary>
    public static (double Survivors, double[,] Caught) Run(
        Migration model,
        double[] values,
        double released,
        double[,,] effort,
        RandomStream random
    )
    {
        var coast = model.Coast;
        var season = new Season(model);
        season.SetRates(values, effort);
        var survivors = Counts.Binomial(released, Math.Min(1, values[0] / 100), random.NextNormal());
        var fish = new double[coast.Size];
        Scatter(survivors, season.Shares, fish, random);

        var caught = new double[coast.Weeks, coast.Size];
        for (var week = 0; week < coast.Weeks; week++)
        {
            var arrived = new double[coast.Size];
            for (var area = 0; area < coast.Size; area++)
                Scatter(fish[area], season.Moves[week].Row(area), arrived, random);
            for (var area = 0; area < coast.Size; area++)
            {
                var (harvest, survival) = (season.Harvest[week][area], season.Survival[week][area]);
                caught[week, area] = Counts.Binomial(arrived[area], harvest, random.NextNormal());
                fish[area] = Counts.Binomial(
                    arrived[area] - caught[week, area],
                    harvest < 1 ? Math.Min(1, survival / (1 - harvest)) : 0,
                    random.NextNormal()
                );
            }
        }

        return (survivors, caught);
    }

    private static void Scatter(double fish, ReadOnlySpan<double> chances, Span<double> totals, RandomStream random)
    {
        var rest = 1.0;
        var last = chances.LastIndexOfAnyExcept(0.0);
        for (var i = 0; i <= last; i++)
        {
            var going =
                i == last
                    ? fish
                    : Counts.Binomial(fish, chances[i] < rest ? chances[i] / rest : 1, random.NextNormal());
            totals[i] += going;
            (fish, rest) = (fish - going, rest - chances[i]);
        }
    }
}
