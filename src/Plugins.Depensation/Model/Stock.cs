namespace Pipeline.Plugins.Depensation.Model;

/// <summary>One year's spawners, and the recruits that they produced.</summary>
/// <param name="Year">The brood year.</param>
internal sealed record Pair(int Year, double Spawners, double Recruits);

/// <summary>One stock's data, which are the paper's x_i.</summary>
/// <param name="IsNew">Whether it is kept out of its taxon's distribution, to be estimated by equation 18.</param>
/// <param name="Pairs">In order of year.</param>
internal sealed record Stock(string Name, string Taxon, bool IsNew, Pair[] Pairs)
{
    /// <summary>S*.</summary>
    public double MostSpawners { get; } = Pairs.Max(pair => pair.Spawners);

    /// <summary>The share of pairs below a tenth of S*, which is where equation 6 reads q.</summary>
    public double LowShare => (double)Pairs.Count(pair => pair.Spawners < 0.1 * MostSpawners) / Pairs.Length;

    /// <summary>The stock with other spawners. A 'with' expression would keep the old S*.</summary>
    public Stock WithPairs(Pair[] pairs) => new(Name, Taxon, IsNew, pairs);
}
