using Pipeline.Plugins.Depensation.Inputs.Screening;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Inputs;

/// <summary>A row of the input, with its index in the table and its taxon.</summary>
internal sealed record ListedRow(int Index, PairRow Row, string? Taxon);

/// <summary>Turns one stock's rows into pairs of spawners and recruits, and lists what it cannot use.</summary>
internal sealed class StockSeries
{
    /// <summary>The curve has three parameters.</summary>
    private const int LeastSpawnerLevels = 3;

    private readonly List<Pair> pairs = [];
    private readonly List<LeftOut> rowsLeftOut = [];

    public StockSeries(string name, List<ListedRow> listed, DepensationSettings settings)
    {
        Name = name;
        var rows = listed.ConvertAll(item => item.Row);
        var taxa = listed.Select(item => item.Taxon).OfType<string>().Distinct().ToList();
        var lag = OwnLag(listed) ?? settings.Lag;
        MakePairs(FirstRowOfEachYear(rows), lag);

        if (Obstacle(rows, taxa, settings.MinPairs) is Reason obstacle)
        {
            LeftOut = [new LeftOut(name, Year: null, obstacle, rows.Count)];
            return;
        }

        var isNew = settings.NewStocks.Contains(name) || rows.Any(row => row.New == true);
        Unscreened = new Stock(name, taxa.Single(), isNew, [.. pairs]);
        Computed = ComputedYears.Of(Unscreened);
        if (settings.ComputedRecruits == ComputedRecruits.LeaveOut)
            LeaveOutComputed(lag);

        if (Obstacle(rows, taxa, settings.MinPairs) is not null)
        {
            LeftOut = [new LeftOut(name, Year: null, Reason.ComputedRecruits, rows.Count)];
            return;
        }

        Stock = new Stock(name, taxa.Single(), isNew, [.. pairs]);
        LeftOut = [.. rowsLeftOut.OrderBy(row => row.Year)];
    }

    public string Name { get; }

    /// <summary>The stock with any computed recruits still in it. Null if it is left out for another reason.</summary>
    public Stock? Unscreened { get; }

    /// <summary>The pairs whose recruits look computed, whether or not they are left out.</summary>
    public Pair[] Computed { get; } = [];

    /// <summary>Null if the whole stock is left out.</summary>
    public Stock? Stock { get; }

    public LeftOut[] LeftOut { get; }

    /// <summary>The lag that the rows give, if any does.</summary>
    private int? OwnLag(List<ListedRow> listed)
    {
        var withLag = listed.FindAll(item => item.Row.Lag is not null);
        var lag = withLag.FirstOrDefault()?.Row.Lag;
        var differing = withLag.Find(item => item.Row.Lag != lag);
        if (differing is not null)
        {
            throw new InputException(
                Place.InTable(StockInput.Port, differing.Index, "lag"),
                $"{Words.Quote(Name)} has another lag in an earlier row. Give a stock one lag."
            );
        }

        return lag;
    }

    private OrderedDictionary<int, PairRow> FirstRowOfEachYear(List<PairRow> rows)
    {
        var byYear = new OrderedDictionary<int, PairRow>();
        foreach (var row in rows.OrderBy(row => row.Year))
        {
            if (!byYear.TryAdd(row.Year, row))
                LeaveOut(row.Year, Reason.RepeatedRow);
        }

        return byYear;
    }

    /// <summary>A row stands for its year's recruits, whose spawners are those of so many years before.</summary>
    private void MakePairs(OrderedDictionary<int, PairRow> byYear, int lag)
    {
        foreach (var (year, row) in byYear)
        {
            var broodYear = year - lag;
            if (!byYear.TryGetValue(broodYear, out var parents))
                LeaveOut(year, Reason.NoSpawnersAtLag);
            else if (parents.Spawners is null || row.Recruits is null)
                LeaveOut(year, Reason.Missing);
            else if (parents.Spawners > 0 && row.Recruits > 0)
                pairs.Add(new Pair(broodYear, parents.Spawners.Value, row.Recruits.Value));
            else
                LeaveOut(year, Reason.Zero);
        }
    }

    private void LeaveOutComputed(int lag)
    {
        foreach (var pair in Computed)
        {
            pairs.Remove(pair);
            LeaveOut(pair.Year + lag, Reason.ComputedRecruits);
        }
    }

    private void LeaveOut(int year, Reason reason) => rowsLeftOut.Add(new LeftOut(Name, year, reason, Rows: 1));

    /// <summary>The first reason why the whole stock cannot be used, or null if it can be.</summary>
    private Reason? Obstacle(List<PairRow> rows, List<string> taxa, int leastPairs)
    {
        if (rows.GroupBy(row => row.Year).Any(Disagree))
            return Reason.RepeatedYear;
        if (taxa.Count == 0)
            return Reason.NoTaxon;
        if (taxa.Count > 1)
            return Reason.TwoTaxa;
        if (pairs.Count < leastPairs)
            return Reason.TooFewPairs;
        if (pairs.DistinctBy(pair => pair.Spawners).Count() < LeastSpawnerLevels)
            return Reason.ConstantSpawners;
        if (pairs.All(pair => pair.Recruits == pairs[0].Recruits))
            return Reason.ConstantRecruits;
        return null;
    }

    private static bool Disagree(IEnumerable<PairRow> rows) =>
        rows.DistinctBy(row => (row.Spawners, row.Recruits)).Count() > 1;
}
