using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Audit;

/// <summary>Reads a stage's table of estimates back from the store.</summary>
internal static class StoredEstimates
{
    public const string Table = "estimates";

    /// <summary>Null if the stage wrote no such table.</summary>
    public static ArtifactRecord? ArtifactOf(StageRecord stage) =>
        stage.Artifacts.FirstOrDefault(artifact => artifact.Table == Table);

    /// <summary>A stage's estimates by parameter. None if it wrote no such table.</summary>
    public static OrderedDictionary<string, Estimate> Of(StageRecord stage, Store store)
    {
        var estimates = new OrderedDictionary<string, Estimate>();
        var artifact = ArtifactOf(stage);
        if (artifact is null)
            return estimates;

        var table = store.ReadTable(artifact.Sha256);
        var parameters = table.Find("parameter");
        if (parameters is null)
            return estimates;

        for (var row = 0; row < table.RowCount; row++)
        {
            var name = LabelledName(table, parameters, row);
            if (estimates.ContainsKey(name))
                name = $"{name} (row {row + 1})";
            estimates[name] = InRow(table, row) with { Parameter = name };
        }

        return estimates;
    }

    /// <summary>A row of any table as an unnamed estimate, from whichever of an estimate's columns it has.</summary>
    public static Estimate InRow(Table table, int row)
    {
        return new Estimate
        {
            Parameter = "",
            Unit = table.Find("unit")?.Text(row),
            Value = Number("estimate"),
            Mean = Number("mean"),
            Sd = Number("sd"),
            Lower = Number("q2.5"),
            Upper = Number("q97.5"),
            Mcse = Number("mcse"),
            Ess = Number("ess"),
            Rhat = Number("rhat"),
        };

        double? Number(string column) => table.Find(column)?[row] as double?;
    }

    /// <summary>
    /// A table that gathers instances names each parameter once for each of them. The columns before the parameter's
    /// hold the instance's labels, which tell those rows apart.
    /// </summary>
    private static string LabelledName(Table table, Column parameters, int row)
    {
        var labelColumns = table.Columns.TakeWhile(column => column != parameters);
        var labels = labelColumns.Select(column => column.Text(row)).OfType<string>().ToList();
        var parameter = parameters.Text(row) ?? "";
        return labels.Count > 0 ? $"{string.Join(", ", labels)}: {parameter}" : parameter;
    }
}
