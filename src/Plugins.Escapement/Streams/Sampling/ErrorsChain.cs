using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>The part of a chain that holds the shared errors in stream life and efficiency.</summary>
internal sealed class ErrorsChain
{
    private readonly Region region;
    private readonly Dictionary<SurveyProgramme, MethodErrors> byMethod = [];

    /// <summary>Draws the errors from their priors.</summary>
    public ErrorsChain(Region region, RandomStream random)
    {
        this.region = region;
        foreach (var programmes in region.Programmes.GroupBy(programme => programme.InAllStreams))
            byMethod.Add(programmes.Key, new MethodErrors([.. programmes], region.HasTotals(programmes.Key), random));
    }

    /// <summary>In the order in which a draw holds them.</summary>
    public IEnumerable<MethodErrors> Methods => byMethod.Values;

    public RunErrors Of(StreamYear run)
    {
        var method = run.IsExpanded ? byMethod[run.Programme.InAllStreams] : null;
        return new RunErrors(region.ProductErrorOf(run), method, method?.IndexOf(run.Programme) ?? 0);
    }

    /// <param name="sets">All the observed runs.</param>
    public IEnumerable<Update> Updates(IEnumerable<RunSet> sets)
    {
        var runs = sets.SelectMany(set => Enumerable.Range(0, set.Count).Select(index => new RunInSet(set, index)));
        var measured = runs.Where(one => one.Run.MeasuresProduct).ToLookup(one => one.Run.Programme.InAllStreams);
        return byMethod.SelectMany(method => method.Value.Updates([.. measured[method.Key]]));
    }
}
