using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>A Markov chain over all the runs of a region.</summary>
internal sealed class RegionChain : IChain
{
    private readonly RegionLayout layout;
    private readonly RandomStream random;
    private readonly ErrorsChain errors;
    private readonly PopulationChain[] populations;
    private readonly CountSdChain countSds;

    /// <param name="random">The chain's own stream. It also draws each run's own error as a draw is recorded.</param>
    public RegionChain(Region region, RegionLayout layout, RandomStream random)
    {
        this.layout = layout;
        this.random = random;
        errors = new ErrorsChain(region, random);
        populations = Array.ConvertAll(region.Populations, one => new PopulationChain(one, errors, random));
        countSds = new CountSdChain(region, populations.Select(population => population.Teachers), random);
        Updates =
        [
            .. errors.Updates(ObservedSets),
            .. populations.SelectMany(population => population.Updates(countSds)),
            .. countSds.Updates(),
        ];
    }

    public IReadOnlyList<Update> Updates { get; }

    private IEnumerable<RunSet> ObservedSets =>
        populations.SelectMany(population => new[] { population.Teachers, population.SetApart });

    public void Record(Span<double> draw)
    {
        foreach (var runs in ObservedSets)
            RecordRuns(runs, draw);

        foreach (var population in populations)
        {
            RecordWithoutTotals(population.WithoutTotals, draw);
            foreach (var (hierarchy, state) in population.State.Population.Hierarchies.Zip(population.State.All))
                state.Values.CopyTo(draw[layout.Of(hierarchy)]);
        }

        countSds.State.Values.CopyTo(draw[layout.CountSdHierarchy]);
        countSds.Current.CopyTo(draw[layout.CountSds]);
        Portable.ExpInPlace(draw[layout.CountSds]);

        double[] sharedErrors = [.. errors.Methods.SelectMany(method => method.Values)];
        sharedErrors.CopyTo(draw[layout.SharedErrors]);
    }

    private void RecordRuns(RunSet runs, Span<double> draw)
    {
        var points = runs.Current;
        foreach (var (index, run) in runs.Runs.Index())
        {
            var columns = layout.Of(run);
            var escapement = runs.Errors[index].DrawEscapement(run, points.LogApparent[index], random);
            draw[columns.Escapement] = escapement;
            draw[columns.Apparent] = Portable.Exp(points.LogApparent[index]);
            draw[columns.MeanDay] = points.MeanDay[index];
            draw[columns.ArrivalSd] = Portable.Exp(points.LogSd[index]);
            if (columns.MeetsGoal is { } column)
                draw[column] = escapement >= run.Stated.Goal ? 1 : 0;
        }
    }

    private void RecordWithoutTotals(RunSet runs, Span<double> draw)
    {
        foreach (var (index, run) in runs.Runs.Index())
        {
            var escapement = runs.Errors[index].DrawWithoutTotal(run, runs.Current.LogApparent[index], random);
            draw[layout.Of(run).WithoutTotal!.Value] = escapement;
        }
    }
}
