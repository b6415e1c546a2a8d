using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>A run's own <c>estimates.parquet</c>: every stage's estimates in one table, with their standings.</summary>
internal static class RunEstimates
{
    private const string StageColumn = "stage";
    private const string InstanceColumn = "instance";

    /// <summary>Writes the file in the run's folder and returns its hash. Null if no stage has estimates.</summary>
    public static string? Write(Manifest manifest, StoreWriter writer, bool useCache)
    {
        var estimating = EstimatingStages(manifest);
        if (estimating.Count == 0)
            return null;

        // The file is cached so that a wholly cached run need not load Parquet's code, which is slow to start.
        var key = CacheKeyOf(manifest);
        var file = useCache ? ReadCached(key, writer.Store) : null;
        file ??= MakeAndCache(estimating, key, writer);
        writer.PutInRun(Manifest.EstimatesFile, file);
        return Hashes.Of(file);
    }

    /// <summary>What the file holds. Null if no stage has estimates.</summary>
    public static Table? TableOf(Manifest manifest, Store store)
    {
        var estimating = EstimatingStages(manifest);
        return estimating.Count == 0 ? null : TableOf(estimating, store);
    }

    public static string CacheKeyOf(Manifest manifest)
    {
        List<string> texts = [Manifest.EstimatesFile, manifest.Program.Hash];
        foreach (var stage in EstimatingStages(manifest))
        {
            texts.Add(stage.Id);
            texts.Add(StoredEstimates.ArtifactOf(stage)!.ContentHash);
            texts.Add(stage.Standing.ToString());
        }

        return Hashes.Of(texts);
    }

    /// <summary>A tally is left out, because its estimates are copies of other stages'.</summary>
    private static List<StageRecord> EstimatingStages(Manifest manifest) =>
        [.. manifest.Stages.Where(stage => !stage.IsTally && StoredEstimates.ArtifactOf(stage) is not null)];

    private static byte[]? ReadCached(string key, Store store)
    {
        var table = store.ReadCache(key)?.Find(StoredEstimates.Table);
        return table is null ? null : store.ReadObject(table.Sha256);
    }

    private static byte[] MakeAndCache(List<StageRecord> stages, string key, StoreWriter writer)
    {
        var table = TableOf(stages, writer.Store);
        var file = ParquetTableWriter.Write(table);
        var stored = new StoredTable(StoredEstimates.Table, table.RowCount, Hashes.Of(file), Hashes.Of(table), null);
        writer.PutObject(stored.Sha256, file);
        writer.PutCache(key, new StageResult([stored], Figures: [], Shown: [], Findings: [], Conclusion: null));
        return file;
    }

    private static Table TableOf(List<StageRecord> stages, Store store)
    {
        var labelNames = stages.SelectMany(stage => stage.Labels.Keys).Distinct().ToList();
        return Table.Stack(stages.Select(stage => RowsOf(stage, labelNames, store)));
    }

    private static Table RowsOf(StageRecord stage, List<string> labelNames, Store store)
    {
        var estimates = StandingColumn.AddTo(Table.From(StoredEstimates.Of(stage, store).Values), stage.Standing);
        List<Column> columns = [Repeated(StageColumn, stage.Name), Repeated(InstanceColumn, stage.Id)];
        foreach (var label in labelNames)
        {
            var isTaken = label is StageColumn or InstanceColumn || estimates.Find(label) is not null;
            columns.Add(Repeated(isTaken ? $"label.{label}" : label, stage.Labels.GetValueOrDefault(label)));
        }

        return new Table([.. columns, .. estimates.Columns]);

        Column Repeated(string name, string? text) => Column.OfText(name, Enumerable.Repeat(text, estimates.RowCount));
    }
}
