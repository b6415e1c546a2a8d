using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies.Crossed;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>Where one observed run's values lie in a draw. A place is null if the run has no such value.</summary>
internal sealed record RunColumns(int Escapement, int Apparent, int MeanDay, int ArrivalSd, int? CountSd)
{
    public int? MeetsGoal { get; init; }

    public int? WithoutTotal { get; init; }

    public RunParameters Read(double[] draw)
    {
        var countSd = CountSd is { } column ? draw[column] : Region.CountSdApart;
        return new RunParameters(draw[Apparent], draw[MeanDay], draw[ArrivalSd], countSd);
    }
}

/// <summary>Where one survey programme's shared errors lie in a draw.</summary>
internal sealed record ErrorColumns(int Regional, int Local, int? Spread);

/// <summary>
/// The order of the quantities in a draw. The runs' values come first, then the hierarchies', then the sigmas,
/// and last the shared errors in stream life and efficiency.
/// </summary>
internal sealed class RegionLayout
{
    private readonly List<Quantity> quantities = [];
    private readonly Dictionary<string, int> columnsByName = [];
    private readonly Dictionary<string, RunColumns> runColumns = [];
    private readonly Dictionary<CrossedHierarchy, Range> hierarchyColumns = [];
    private readonly Dictionary<SurveyProgramme, ErrorColumns> errorColumns = [];

    public RegionLayout(Region region)
    {
        AddRuns(region);
        foreach (var hierarchy in region.Populations.SelectMany(population => population.Hierarchies))
            hierarchyColumns.Add(hierarchy, AddAll(hierarchy.Quantities));

        CountSdHierarchy = AddAll(region.CountSd.Quantities);
        CountSds = AddAll(region.CountedProgrammes.Select(programme => StreamQuantities.CountSd.In(programme.Name)));

        var firstError = quantities.Count;
        foreach (var programmes in region.Programmes.GroupBy(programme => programme.InAllStreams))
            AddErrors(programmes, region.HasTotals(programmes.Key));
        SharedErrors = firstError..quantities.Count;

        foreach (var run in region.Observed)
            runColumns.Add(run.Label, ColumnsOf(run, region));
    }

    public IReadOnlyList<Quantity> Quantities => quantities;

    public Range CountSdHierarchy { get; }

    /// <summary>The sigmas of the region's counted programmes.</summary>
    public Range CountSds { get; }

    /// <summary>By method: its regional error, its spread if it has totals, and its streams' local errors.</summary>
    public Range SharedErrors { get; }

    public RunColumns Of(StreamYear run) => runColumns[run.Label];

    public Range Of(CrossedHierarchy hierarchy) => hierarchyColumns[hierarchy];

    public ErrorColumns Of(SurveyProgramme programme) => errorColumns[programme];

    private void AddRuns(Region region)
    {
        // A region has too many years to show at the end of a run, so there each stock shows only its last.
        var lastYears = region.Observed.GroupBy(run => run.Stock).Select(runs => runs.Last().Label).ToHashSet();
        foreach (var run in region.Observed)
            Add(Reported.Escapement with { IsMain = lastYears.Count == 1 || lastYears.Contains(run.Label) }, run);

        AddForEach(Reported.MeetsGoal, region.Observed.Where(run => run.Stated.Goal is not null));
        AddForEach(StreamQuantities.WithoutTotal, region.TestCases);
        AddForEach(StreamQuantities.Apparent, region.Observed);
        AddForEach(Reported.ArrivalMean, region.Observed);
        AddForEach(Reported.ArrivalSd, region.Observed);
    }

    private Range AddAll(IEnumerable<Quantity> added)
    {
        var first = quantities.Count;
        foreach (var quantity in added)
            Add(quantity with { IsMain = false });
        return first..quantities.Count;
    }

    private void AddErrors(IGrouping<SurveyProgramme, SurveyProgramme> programmes, bool hasTotals)
    {
        var method = programmes.Key.Name;
        var regional = Add(StreamQuantities.RegionalError.In(method));
        int? spread = hasTotals ? Add(StreamQuantities.ErrorSpread.In(method)) : null;
        foreach (var programme in programmes)
        {
            var local = Add(StreamQuantities.LocalError.In(programme.Name));
            errorColumns.Add(programme, new ErrorColumns(regional, local, spread));
        }
    }

    private RunColumns ColumnsOf(StreamYear run, Region region)
    {
        return new RunColumns(
            ColumnOf(Reported.Escapement),
            ColumnOf(StreamQuantities.Apparent),
            ColumnOf(Reported.ArrivalMean),
            ColumnOf(Reported.ArrivalSd),
            CountSd: CountSds.Start.Value + region.CountSdIndexOf(run)
        )
        {
            MeetsGoal = run.Stated.Goal is null ? null : ColumnOf(Reported.MeetsGoal),
            WithoutTotal = run.IsTestCase ? ColumnOf(StreamQuantities.WithoutTotal) : null,
        };

        int ColumnOf(Quantity quantity) => columnsByName[quantity.In(run.Label).Name];
    }

    private void AddForEach(Quantity quantity, IEnumerable<StreamYear> runs)
    {
        foreach (var run in runs)
            Add(quantity, run);
    }

    private void Add(Quantity quantity, StreamYear run) => Add(quantity.In(run.Label));

    /// <returns>The quantity's place.</returns>
    private int Add(Quantity quantity)
    {
        columnsByName.Add(quantity.Name, quantities.Count);
        quantities.Add(quantity);
        return quantities.Count - 1;
    }
}
