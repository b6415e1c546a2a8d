namespace Pipeline.Plugins.Depensation.Stocks;

/// <param name="Year">The brood year.</param>
internal sealed record Pair(int Year, double Spawners, double Recruits);

/// <param name="IsNew">Whether it is kept out of its taxon's distribution.</param>
/// <param name="Pairs">In order of year.</param>
internal sealed record Stock(string Name, string Taxon, bool IsNew, Pair[] Pairs)
{
    /// <summary>S*.</summary>
    public double MostSpawners { get; } = Pairs.Max(pair => pair.Spawners);

    /// <summary>The share of pairs below a tenth of S*, which is where q is read.</summary>
    public double LowShare => Pairs.Average(pair => pair.Spawners < 0.1 * MostSpawners ? 1.0 : 0);
}

internal enum Reason
{
    Missing,
    Zero,
    RepeatedRow,
    NoSpawnersAtLag,
    RepeatedYear,
    TwoTaxa,
    NoTaxon,
    TooFewPairs,
    ConstantSpawners,
    ConstantRecruits,
}

/// <summary>A row of the table <c>left_out</c>.</summary>
/// <param name="Year">Null where the whole stock is left out.</param>
/// <param name="Rows">How many rows of the input this leaves out.</param>
internal sealed record LeftOut(string Stock, int? Year, Reason Reason, int Rows);
