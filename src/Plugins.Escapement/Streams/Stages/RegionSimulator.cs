using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Plugins.Escapement.Streams.Sampling;
using Pipeline.Sdk.Hierarchies.Crossed;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Stages;

/// <summary>Draws a region's runs from its priors, and counts them on its own survey days.</summary>
internal sealed class RegionSimulator
{
    /// <summary>So many runs are judged, spread evenly from the worst counted to the best.</summary>
    private const int RunsJudged = 6;

    private readonly Region design;
    private readonly RandomStream random;
    private readonly ErrorsChain errors;
    private readonly double[] countSds;
    private readonly HashSet<string> judged;
    private readonly Dictionary<string, double> truth = [];

    public RegionSimulator(Region region, RandomStream random)
    {
        // No simulated count is in doubt, so none is set apart.
        design = region.With(run => run with { IsSetApart = false });
        this.random = random;
        errors = new ErrorsChain(design, random);

        var countSdState = DrawAndNote(design.CountSd);
        countSds = [.. countSdState.Means.ToArray().Select(mean => DrawPositive(mean, countSdState.Sd))];

        var counted = design.Observed.Where(run => run.Counts.Length > 0).OrderBy(run => run.Counts.Length).ToList();
        var places = Enumerable.Range(0, RunsJudged).Select(step => step * (counted.Count - 1) / (RunsJudged - 1));
        judged = [.. places.Select(place => counted[place].Label)];
    }

    /// <summary>Null if the counts leave no run whose total can be put to the use that it was simulated for.</summary>
    public Replicate? Simulate()
    {
        var simulated = design.Populations.SelectMany(Simulate).ToDictionary(run => run.Label);
        var region = design.With(run => simulated.GetValueOrDefault(run.Label, run));
        var hasSameTotals = design.Programmes.All(one => design.HasTotals(one) == region.HasTotals(one));
        return hasSameTotals ? new Replicate(new StreamsModel(region), truth) : null;
    }

    private List<StreamYear> Simulate(Population population)
    {
        var sizes = DrawAndNote(population.Abundance);
        var meanDays = DrawAndNote(population.MeanDay);
        var logSds = DrawAndNote(population.LogSd);

        var simulated = new List<StreamYear>();
        foreach (var (member, run) in population.Teachers.Index())
        {
            var parameters = new RunParameters(
                Apparent: DrawPositive(sizes.Means[member], sizes.Sd),
                MeanDay: meanDays.Means[member] + meanDays.DrawDistance(random),
                ArrivalSd: DrawPositive(logSds.Means[member], logSds.Sd),
                CountSd: design.CountSdIndexOf(run) is { } programme ? countSds[programme] : Region.CountSdApart
            );
            simulated.Add(Survey(run, parameters));
        }

        return simulated;
    }

    private StreamYear Survey(StreamYear run, RunParameters parameters)
    {
        var escapement = errors
            .Of(run)
            .DrawEscapement(run with { Total = null }, Portable.Log(parameters.Apparent), random);
        if (judged.Contains(run.Label))
            truth[Reported.Escapement.In(run.Label).Name] = escapement;

        var counts = Array.ConvertAll(run.Counts, count =>
            count with
            {
                Fish = parameters.ErrorsOf(run, count).Draw(random),
            }
        );
        var total = run.Total is { } real
            ? new KnownTotal(DrawPositive(Portable.Log(escapement), real.SdOfLog), real.Cv)
            : null;
        return run with { Counts = counts, Total = total };
    }

    /// <summary>Draws a hierarchy's values. All but the groups' effects are judged.</summary>
    private CrossedState DrawAndNote(CrossedHierarchy hierarchy)
    {
        var state = new CrossedState(hierarchy, random);
        foreach (var (index, quantity) in hierarchy.Quantities.Index())
        {
            if (!quantity.Name.Contains("_effect[", StringComparison.Ordinal))
                truth[quantity.Name] = state.Values[index];
        }

        return state;
    }

    private double DrawPositive(double meanOfLog, double sdOfLog) =>
        Portable.Exp(new Expectation(meanOfLog, sdOfLog).Draw(random));
}
