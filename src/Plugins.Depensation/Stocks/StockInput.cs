using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Stocks;

internal sealed record PairRow
{
    [Description("The stock's name.")]
    public required string Stock { get; init; }

    [Description("The year.")]
    [Limits(AtLeast = 0, AtMost = 3000)]
    public required int Year { get; init; }

    [Description("Spawners or spawning biomass, in any unit.")]
    [Limits(AtLeast = 0)]
    public required double? Spawners { get; init; }

    [Description("Recruits, in any unit.")]
    [Limits(AtLeast = 0)]
    public required double? Recruits { get; init; }

    [Description("This stock's own lag, in place of the setting.")]
    [Limits(AtLeast = 0, AtMost = 50)]
    public int? Lag { get; init; }

    [Description("True for a new stock.")]
    public bool? New { get; init; }
}

/// <summary>Sorts the rows into usable stocks. Among hundreds of series some are always awkward, so those are listed and the rest go on.</summary>
internal sealed class StockInput
{
    public const string Port = "stocks";

    private readonly DepensationSettings settings;

    public StockInput(DepensationSettings settings, ITableSource tables, Action<Finding> report)
    {
        this.settings = settings;
        var rows = tables.Rows<PairRow>(Port);
        var taxa = Taxa(tables, rows.Count);
        var series = rows.Index()
            .GroupBy(row => row.Item.Stock)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .ToList();
        InputException.ThrowIfAny(
            settings
                .NewStocks.Except(series.Select(group => group.Key))
                .Select(name => new InputProblem(
                    Place.InSetting("new_stocks"),
                    $"there is no stock {Words.Quote(name)}. {Words.Suggest(name, series.Select(group => group.Key))}"
                ))
        );
        foreach (var own in series)
            Add(own.Key, [.. own.Select(row => taxa[row.Index]).OfType<string>().Distinct()], [.. own]);

        var dropped = LeftOut.Where(row => row.Year is null).ToList();
        var reasons = Words.List(
            dropped
                .GroupBy(row => row.Reason)
                .Select(alike => $"{Explain(alike.Key)} ({Words.List(alike.Select(row => row.Stock))})")
        );
        if (Stocks.Count == 0)
            throw new InputException(
                Place.InTable(Port),
                $"no stock can be used, for {reasons}. Mend the data, or lower 'min_pairs'."
            );
        if (dropped.Count > 0)
            report(
                Finding.Warning(
                    "stocks-left-out",
                    $"{Words.Count(dropped.Count, "stock")} left out, for {reasons}.",
                    Place.InTable(Port)
                )
            );
        if (LeftOut.Count(row => row.Reason == Reason.Zero) is > 0 and var zeros)
            report(
                Finding.Warning(
                    "zeros-left-out",
                    $"{Words.Count(zeros, "pair")} with a zero left out. If recruitment truly failed at low abundance, that hides depensation.",
                    Place.InTable(Port)
                )
            );
        if (LeftOut.Count(row => row.Year is not null && row.Reason != Reason.Zero) is > 0 and var gaps)
            report(
                Finding.Note(
                    "rows-left-out",
                    $"{Words.Count(gaps, "row")} left out as incomplete or repeated. The profiles' table 'left_out' lists them.",
                    Place.InTable(Port)
                )
            );
        foreach (
            var alike in Words
                .LookAlikes(series.Select(group => group.Key))
                .Concat(Words.LookAlikes(taxa.OfType<string>()))
        )
            report(
                Finding.Warning(
                    "similar-names",
                    $"{Words.List(alike.Select(Words.Quote))} are taken to differ. If they are one, spell it one way.",
                    Place.InTable(Port)
                )
            );
    }

    public List<Stock> Stocks { get; } = [];

    public List<LeftOut> LeftOut { get; } = [];

    private string Explain(Reason reason) =>
        reason switch
        {
            Reason.RepeatedYear => "a year given twice with different values",
            Reason.TwoTaxa => $"two values of '{settings.GroupBy}'",
            Reason.NoTaxon => $"no value of '{settings.GroupBy}'",
            Reason.TooFewPairs => $"under {settings.MinPairs} pairs",
            Reason.ConstantSpawners => "under three levels of spawners",
            _ => "constant recruits",
        };

    private string?[] Taxa(ITableSource tables, int count)
    {
        if (settings.GroupBy is not { } name)
            return [.. Enumerable.Repeat("all", count)];

        var table = tables.Table(Port);
        var column = table.Find(name)
            ?? table.Find(name.ToLowerInvariant().Replace(' ', '_'))
            ?? throw new InputException(
                Place.InSetting("group_by"),
                $"the stocks have no column {Words.Quote(name)}. {Words.Suggest(name, table.Columns.Select(known => known.Name))} Null makes one group."
            );
        return [.. Enumerable.Range(0, count).Select(column.Text)];
    }

    private void Add(string name, List<string> taxa, List<(int Index, PairRow Item)> rows)
    {
        if (rows.Where(row => row.Item.Lag is not null).DistinctBy(row => row.Item.Lag).ToList() is [_, var second, ..])
            throw new InputException(
                Place.InTable(Port, second.Index, "lag"),
                $"{Words.Quote(name)} has another lag in an earlier row. Give a stock one lag."
            );

        var years = rows.Select(row => row.Item).GroupBy(row => row.Year).OrderBy(year => year.Key).ToList();
        var lost = years
            .SelectMany(year => year.Skip(1).Select(row => new LeftOut(name, row.Year, Reason.RepeatedRow, 1)))
            .ToList();
        var pairs = Pairs(
            name,
            years.ToDictionary(year => year.Key, year => year.First()),
            rows.Max(row => row.Item.Lag) ?? settings.Lag,
            lost
        );
        Reason? obstacle =
            years.Any(year => year.DistinctBy(row => (row.Spawners, row.Recruits)).Count() > 1) ? Reason.RepeatedYear
            : taxa.Count != 1
                ? taxa.Count == 0 ? Reason.NoTaxon
                    : Reason.TwoTaxa
            : pairs.Length < settings.MinPairs ? Reason.TooFewPairs
            : pairs.DistinctBy(pair => pair.Spawners).Count() < 3 ? Reason.ConstantSpawners
            : pairs.All(pair => pair.Recruits == pairs[0].Recruits) ? Reason.ConstantRecruits
            : null;
        LeftOut.AddRange(
            obstacle is { } reason ? [new LeftOut(name, null, reason, rows.Count)] : lost.OrderBy(row => row.Year)
        );
        if (obstacle is null)
            Stocks.Add(
                new Stock(
                    name,
                    taxa[0],
                    settings.NewStocks.Contains(name) || rows.Any(row => row.Item.New == true),
                    pairs
                )
            );
    }

    /// <summary>A row stands for its year's recruits, whose spawners are those of so many years before.</summary>
    private static Pair[] Pairs(string name, Dictionary<int, PairRow> years, int lag, List<LeftOut> lost)
    {
        var pairs = new List<Pair>();
        foreach (var (year, row) in years)
        {
            if (years.GetValueOrDefault(year - lag) is not { } parents)
                lost.Add(new LeftOut(name, year, Reason.NoSpawnersAtLag, 1));
            else if (parents.Spawners > 0 && row.Recruits > 0)
                pairs.Add(new Pair(year - lag, parents.Spawners.Value, row.Recruits.Value));
            else
                lost.Add(
                    new LeftOut(
                        name,
                        year,
                        parents.Spawners is null || row.Recruits is null ? Reason.Missing : Reason.Zero,
                        1
                    )
                );
        }

        return [.. pairs];
    }
}
