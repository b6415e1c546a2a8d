using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Diagnostics;

/// <summary>Finds faults of a sampler's run that R-hat and the ESS do not show.</summary>
/// <param name="varying">The parameters whose draws are not all the same.</param>
internal sealed class SamplerFaults(DrawTable draws, IReadOnlyList<string> varying)
{
    /// <summary>Stan's column that is 1 for a divergent transition, by its present name and its earlier one.</summary>
    private static readonly string[] DivergenceColumns = ["divergent__", "n_divergent__"];

    public IEnumerable<Finding> Findings()
    {
        Finding?[] findings = [Divergences(), IdenticalChains()];
        return findings.OfType<Finding>();
    }

    private Finding? Divergences()
    {
        var column = Array.Find(DivergenceColumns, draws.Names.Contains);
        if (column is null)
            return null;

        var counts = Array.ConvertAll(draws[column], chain => chain.Count(flag => flag > 0));
        if (counts.Sum() == 0)
            return null;

        var byChain = counts
            .Zip(draws.Chains, (count, chain) => (Count: count, Chain: chain))
            .Where(tally => tally.Count > 0)
            .Select(tally => $"{Words.Count(tally.Count)} in chain {tally.Chain}");
        return Finding.Warning(
            "divergences",
            $"{Words.Count(counts.Sum())} of {Words.Count(counts.Length * draws.Length, "draw")} came from a "
                + $"divergent transition: {Words.List(byChain)}. The sampler may have missed part of the posterior, "
                + "however good R-hat is. Raise Stan's 'adapt delta', or reparameterise the model.",
            Place.InTable("draws", column: column)
        );
    }

    private Finding? IdenticalChains()
    {
        if (varying.Count == 0)
            return null;

        var first = draws[varying[0]];
        for (var later = 1; later < first.Length; later++)
        {
            for (var earlier = 0; earlier < later; earlier++)
            {
                if (AreSame(first, earlier, later) && varying.All(name => AreSame(draws[name], earlier, later)))
                    return Identical(draws.Chains[earlier], draws.Chains[later]);
            }
        }

        return null;
    }

    private static bool AreSame(double[][] chains, int one, int other) => chains[one].SequenceEqual(chains[other]);

    private static Finding Identical(string one, string other) =>
        Finding.Warning(
            "identical-chains",
            $"chains {one} and {other} have the same draws, so their agreement shows nothing and the ESS is too high. "
                + "Read each chain's file once, and give each chain its own seed or id."
        );
}
