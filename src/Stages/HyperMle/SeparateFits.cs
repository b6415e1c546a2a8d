using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Stages.HyperMle;

/// <summary>One member's own estimate of one parameter.</summary>
/// <param name="Error">Its standard error, or 0 if the table gives none at all.</param>
internal sealed record SeparateFit(int Member, double Value, double Error);

/// <summary>
/// The groups' own estimates. One with no standard error lies on a bound or a plateau, and would distort a moment, so
/// it is left out. A table that gives no standard errors at all is taken whole.
/// </summary>
internal sealed class SeparateFits
{
    public const string Port = "separate";

    private readonly Dictionary<string, EstimateRow> byName;
    private readonly Dictionary<string, double> allEstimates;

    public SeparateFits(IStageInputs inputs)
    {
        var rows = inputs
            .Rows<EstimateRow>(Port)
            .Where(row => row.Estimate is not null)
            .DistinctBy(row => row.Parameter)
            .ToList();
        var withErrors = rows.FindAll(row => row.Sd is not null);
        var usable = withErrors.Count > 0 ? withErrors : rows;
        byName = usable.ToDictionary(row => row.Parameter);
        allEstimates = rows.ToDictionary(row => row.Parameter, row => row.Estimate!.Value);
    }

    public Dictionary<string, double> Values => byName.ToDictionary(row => row.Key, row => row.Value.Estimate!.Value);

    /// <summary>
    /// The estimates of one parameter that say something of it. A positive value whose error is larger than itself may
    /// lie anywhere on a plateau, which a fit without profiles does not notice.
    /// </summary>
    public List<SeparateFit> Of(HierarchicalModel model, HyperTerm term)
    {
        var fits = new List<SeparateFit>();
        foreach (var (member, quantity) in model.QuantitiesByMember(term).Index())
        {
            if (byName.TryGetValue(quantity.Name, out var row))
                fits.Add(new SeparateFit(member, row.Estimate!.Value, row.Sd ?? 0));
        }

        return fits.FindAll(fit => term.Family == HyperFamily.Normal || fit.Error < fit.Value);
    }

    /// <summary>
    /// All the estimates of one parameter that are clear of its bounds. Those on a plateau give only its order of size,
    /// which is still a better guide than a default for other data.
    /// </summary>
    public List<SeparateFit> IncludingFlat(HierarchicalModel model, HyperTerm term)
    {
        var fits = new List<SeparateFit>();
        foreach (var (member, quantity) in model.QuantitiesByMember(term).Index())
        {
            if (allEstimates.TryGetValue(quantity.Name, out var value))
                fits.Add(new SeparateFit(member, value, Error: 0));
        }

        return fits.FindAll(fit => fit.Value > term.Parameter.Lower && fit.Value < term.Parameter.Upper);
    }
}
