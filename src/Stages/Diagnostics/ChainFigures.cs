using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Diagnostics;

internal static class ChainFigures
{
    private const int MostChains = 6;
    private const int MostPoints = 200;
    private const int Bins = 15;

    public static Figure Traces(DrawTable draws, IEnumerable<string> names) =>
        new(
            "traces",
            "Traces of the parameters with the lowest ESS, thinned. Chains that have mixed overlap, and none drifts.",
            [
                .. names.Select(name => new Panel(
                    new Axis("Draw"),
                    new Axis(name),
                    [
                        .. draws[name]
                            .Take(MostChains)
                            .Select((chain, i) => Trace(chain) with { Label = $"Chain {draws.Chains[i]}" }),
                    ]
                )),
            ]
        );

    public static Figure Ranks(DrawTable draws, IEnumerable<string> names) =>
        new(
            "ranks",
            "Where each chain's draws rank among all the chains'. Chains that have mixed all stay near the dotted line.",
            [
                .. names.Select(name => new Panel(
                    new Axis("Rank, as a share"),
                    new Axis("Draws, over those expected") { Min = 0 },
                    [new Rule(Y: 1), .. RankLines(draws, name)]
                )
                {
                    Title = name,
                }),
            ]
        );

    private static Line Trace(double[] chain) =>
        new([
            .. chain
                .Select((value, draw) => new Point(draw + 1, value))
                .Where((_, draw) => draw % (1 + chain.Length / MostPoints) == 0),
        ])
        {
            IsThin = true,
        };

    private static IEnumerable<Line> RankLines(DrawTable draws, string name)
    {
        // Ties are ranked by draw and then by chain, which shares them out evenly.
        var chains = draws[name];
        var total = chains.Length * draws.Length;
        var counts = new int[chains.Length, Bins];
        foreach (
            var (rank, cell) in Enumerable
                .Range(0, total)
                .OrderBy(cell => chains[cell % chains.Length][cell / chains.Length])
                .Index()
        )
            counts[cell % chains.Length, (int)((long)rank * Bins / total)]++;
        return draws
            .Chains.Take(MostChains)
            .Select(
                (label, chain) =>
                    new Line([
                        .. Enumerable
                            .Range(0, Bins)
                            .Select(bin => new Point(
                                (bin + 0.5) / Bins,
                                (double)counts[chain, bin] * Bins / draws.Length
                            )),
                    ])
                    {
                        Label = $"Chain {label}",
                    }
            );
    }
}
