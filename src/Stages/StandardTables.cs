using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages;

/// <summary>The two tables that every estimating stage writes alike.</summary>
internal static class StandardTables
{
    public static Output Estimates { get; } =
        new("estimates", "A row for each quantity, with its interval and Monte Carlo error.");

    public static Output Draws { get; } =
        new("draws", "Equally weighted draws in sampled order: chain, draw and a column for each quantity.");

    /// <summary>Writes the estimates, and concludes with the main ones and the model's reading of them.</summary>
    public static void Publish(
        IStageContext context,
        IModel model,
        IReadOnlyList<Quantity> quantities,
        IReadOnlyList<Estimate> estimates
    )
    {
        context.Write(Estimates.Name, Table.From(estimates));
        context.Conclude(
            model.Conclude(estimates.ToDictionary(estimate => estimate.Parameter)),
            [.. estimates.Where((_, i) => quantities[i].IsMain)]
        );
    }

    public static void DrawModel(IStageContext context, IModel model)
    {
        foreach (var figure in model.Figures(context.Written))
            context.Draw(figure);
    }

    /// <param name="chains">By chain, draw and quantity.</param>
    public static Table DrawsTable(IEnumerable<string> names, IReadOnlyList<IReadOnlyList<double[]>> chains) =>
        new([
            Column.OfIntegers("chain", chains.SelectMany((draws, chain) => draws.Select(_ => (long?)chain + 1))),
            Column.OfIntegers("draw", chains.SelectMany(draws => draws.Select((_, draw) => (long?)draw + 1))),
            .. names.Select((name, i) => Column.OfNumbers(name, Gather(chains, i))),
        ]);

    private static double[] Gather(IReadOnlyList<IReadOnlyList<double[]>> chains, int quantity)
    {
        var values = new double[chains.Sum(draws => draws.Count)];
        var row = 0;
        foreach (var draws in chains)
        {
            for (var i = 0; i < draws.Count; i++)
                values[row++] = draws[i][quantity];
        }

        return values;
    }
}
