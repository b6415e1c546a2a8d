using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages;

/// <summary>The tables <c>estimates</c> and <c>draws</c>, which every estimating stage writes alike.</summary>
internal static class StandardTables
{
    public static Output Estimates { get; } =
        new("estimates", "A row for each quantity, with its interval and Monte Carlo error.");

    public static Output Draws { get; } =
        new("draws", "Equally weighted draws in sampled order: chain, draw and a column for each quantity.");

    /// <summary>Writes the estimates, and concludes with the main ones and what the model says they mean.</summary>
    /// <param name="quantities">What each of the estimates is of, in the same order.</param>
    public static void PublishEstimates(
        IStageContext context,
        IModel model,
        IReadOnlyList<Quantity> quantities,
        IReadOnlyList<Estimate> estimates
    )
    {
        context.Write(Estimates.Name, Table.From(estimates));

        var statements = model.Conclude(estimates.ToDictionary(estimate => estimate.Parameter));
        var main = estimates.Where((_, i) => quantities[i].IsMain);
        context.Conclude(statements, [.. main]);
    }

    /// <summary>Builds the table by column, because only the model knows which columns there are.</summary>
    /// <param name="chains">By chain, draw and quantity.</param>
    public static Table DrawsTable(IEnumerable<string> names, IReadOnlyList<IReadOnlyList<double[]>> chains)
    {
        var chainNumbers = chains.SelectMany((draws, chain) => draws.Select(_ => (long?)chain + 1));
        var drawNumbers = chains.SelectMany(draws => draws.Select((_, draw) => (long?)draw + 1));
        var quantities = names.Select((name, quantity) => Column.OfNumbers(name, AllDrawsOf(quantity, chains)));
        return new Table([
            Column.OfIntegers("chain", chainNumbers),
            Column.OfIntegers("draw", drawNumbers),
            .. quantities,
        ]);
    }

    private static double[] AllDrawsOf(int quantity, IReadOnlyList<IReadOnlyList<double[]>> chains)
    {
        var values = new double[chains.Sum(draws => draws.Count)];
        var firstRow = 0;
        foreach (var draws in chains)
        {
            for (var i = 0; i < draws.Count; i++)
                values[firstRow + i] = draws[i][quantity];
            firstRow += draws.Count;
        }

        return values;
    }
}
