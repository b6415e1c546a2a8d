using System.Numerics;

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

    /// <summary>The most years that divide all its gaps, which is 2 for one line of pink salmon.</summary>
    public int YearStep { get; } =
        Pairs.Aggregate(0, (step, pair) => (int)BigInteger.GreatestCommonDivisor(step, pair.Year - Pairs[0].Year));

    /// <summary>The share of pairs below a tenth of S*, which is where equation 6 reads q.</summary>
    public double LowShare => (double)Pairs.Count(pair => pair.Spawners < 0.1 * MostSpawners) / Pairs.Length;

    /// <summary>
    /// The index of the pair that is so many steps of years before one, or null if that year has none.
    /// </summary>
    public int? IndexBefore(int index, int steps)
    {
        var year = Pairs[index].Year - steps * YearStep;
        for (var earlier = Math.Max(0, index - steps); earlier < index; earlier++)
        {
            if (Pairs[earlier].Year == year)
                return earlier;
        }

        return null;
    }

    /// <summary>The stock with other spawners. A 'with' expression would keep the old S*.</summary>
    public Stock WithPairs(Pair[] pairs) => new(Name, Taxon, IsNew, pairs);
}
