using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages;

/// <summary>The two tables that every estimating stage writes alike.</summary>
internal static class StandardTables
{
    public static Output Estimates { get; } = new("estimates", "A row for each quantity, with its interval and Monte Carlo error.");

    public static Output Draws { get; } = new("draws", "Equally weighted draws in sampled order: chain, draw and a column for each quantity.");

    /// <summary>Writes the estimates, and concludes with the main ones and the model's reading of them.</summary>
    public static void Publish(IStageContext context, IModel model, IReadOnlyList<Quantity> quantities, IReadOnlyList<Estimate> estimates)
    {
        context.Write(Estimates.Name, Table.From(estimates));
        context.Conclude(
            model.Conclude(estimates.ToDictionary(estimate => estimate.Parameter)),
            [.. estimates.Where((_, i) => quantities[i].IsMain)]);
    }

    /// <param name="chains">By chain, draw and quantity.</param>
    public static Table DrawsTable(IReadOnlyList<Quantity> quantities, IReadOnlyList<IReadOnlyList<double[]>> chains) => new(
    [
        Column.OfIntegers("chain", chains.SelectMany((draws, chain) => draws.Select(_ => (long?)chain + 1))),
        Column.OfIntegers("draw", chains.SelectMany(draws => draws.Select((_, draw) => (long?)draw + 1))),
        .. quantities.Select((quantity, i) => Column.OfNumbers(quantity.Name, chains.SelectMany(draws => draws.Select(draw => draw[i])))),
    ]);
}
