using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Audit;

internal static class StoredEstimates
{
    public const string Table = "estimates";

    /// <summary>A stage's estimates by parameter. None if it wrote no such table.</summary>
    public static OrderedDictionary<string, Estimate> Of(StageRecord stage, Store store)
    {
        var estimates = new OrderedDictionary<string, Estimate>();
        if (
            stage.Artifacts.FirstOrDefault(artifact => artifact.Table == Table) is not { } stored
            || store.ReadTable(stored.Sha256) is var table && table.Find("parameter") is not { } names
        )
            return estimates;

        foreach (var (row, estimate) in Rows(table).Index())
        {
            // A table that gathers instances names each parameter once for each of them.
            var labels = table
                .Columns.TakeWhile(column => column != names)
                .Select(column => column.Text(row))
                .OfType<string>()
                .ToList();
            var name = labels.Count > 0 ? $"{string.Join(", ", labels)}: {names.Text(row)}" : names.Text(row) ?? "";
            name = estimates.ContainsKey(name) ? $"{name} (row {row + 1})" : name;
            estimates[name] = estimate with { Parameter = name };
        }

        return estimates;
    }

    /// <summary>Whichever of an estimate's columns a table has.</summary>
    public static IEnumerable<Estimate> Rows(Table table)
    {
        return Enumerable
            .Range(0, table.RowCount)
            .Select(row => new Estimate
            {
                Parameter = "",
                Unit = table.Find("unit")?.Text(row),
                Value = Cell("estimate", row),
                Mean = Cell("mean", row),
                Sd = Cell("sd", row),
                Lower = Cell("q2.5", row),
                Upper = Cell("q97.5", row),
                Mcse = Cell("mcse", row),
                Ess = Cell("ess", row),
                Rhat = Cell("rhat", row),
            });

        double? Cell(string column, int row) => table.Find(column)?[row] as double?;
    }
}
