using System.Collections.Concurrent;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>A stage that has a result, whose tables later stages can read from any thread.</summary>
/// <param name="readTable">Fetches one of its tables, from the store or from memory.</param>
internal sealed class FinishedStage(PlannedStage stage, StageResult result, Func<StoredTable, Table> readTable)
{
    /// <summary>The tables that groups share, by name. No other table is kept in memory.</summary>
    private readonly ConcurrentDictionary<string, Lazy<Table>> sharedTables = new();

    /// <summary>Each answer of <see cref="Partition"/>, by the names of its table and its columns.</summary>
    private readonly ConcurrentDictionary<string, Lazy<Dictionary<string, List<int>>>> partitions = new();

    /// <summary>Each answer of <see cref="LabelsByValue"/>, by the names of its table and its column.</summary>
    private readonly ConcurrentDictionary<string, ILookup<string, string>> labelsByValue = new();

    public PlannedStage Stage => stage;

    public StageResult Result => result;

    /// <summary>A finished stage whose tables are objects of a store.</summary>
    public static FinishedStage InStore(PlannedStage stage, StageResult result, Store store) =>
        new(stage, result, table => store.ReadTable(table.Sha256));

    public Table Table(string name) => sharedTables.TryGetValue(name, out var shared) ? shared.Value : Load(name);

    /// <summary>The rows of a table that belong to a group, or null if the group is to have the whole table.</summary>
    /// <param name="isLoose">Whether a key also matches if it is empty, or is in another case.</param>
    public List<int>? RowsOf(string table, Labels group, bool isLoose)
    {
        var columns = group.GroupColumns.Where(column => CanSplit(table, column)).ToList();
        if (columns.Count == 0)
            return null;
        if (isLoose)
            return LooseMatches(SharedTable(table), columns, group);
        return Partition(table, columns).GetValueOrDefault(group.KeyOf(columns), []);
    }

    /// <summary>A table's rows, grouped by the <see cref="Labels.Key"/> of their values in some columns.</summary>
    public Dictionary<string, List<int>> Partition(string table, List<string> columns)
    {
        var key = Labels.Key([table, .. columns]);
        var partition = partitions.GetOrAdd(key, _ => new(() => GroupRows(SharedTable(table), columns)));
        return partition.Value;
    }

    /// <summary>The ways in which each value of a column was typed. Empty if the table lacks the column.</summary>
    public ILookup<string, string> LabelsByValue(string table, string column) =>
        labelsByValue.GetOrAdd(Labels.Key([table, column]), _ => FindLabels(SharedTable(table).Find(column)));

    /// <summary>A cell of a table, as the user's file has it if it came from one.</summary>
    /// <param name="row">The index in the table, from 0.</param>
    public string Locate(string table, int? row, string? column) =>
        LocateInFile(table, row, column) ?? StageMessages.Cell($"table '{stage.Id}.{table}'", row + 1, column);

    /// <summary>A table is not split by a column that it lacks, or by one that its own stage is labelled by.</summary>
    private bool CanSplit(string table, string column) =>
        stage.Labels[column] is null && SharedTable(table).Find(column) is not null;

    private static List<int> LooseMatches(Table table, List<string> columns, Labels group)
    {
        return [.. Enumerable.Range(0, table.RowCount).Where(row => columns.TrueForAll(name => Matches(name, row)))];

        bool Matches(string column, int row)
        {
            var label = table.Find(column)!.Label(row);
            return label is null || label.Equals(group[column], StringComparison.OrdinalIgnoreCase);
        }
    }

    private static Dictionary<string, List<int>> GroupRows(Table table, List<string> columnNames)
    {
        var columns = columnNames.ConvertAll(name => table.Find(name)!);
        var rowsByKey = new Dictionary<string, List<int>>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var key = KeyOfRow(columns, row);
            if (rowsByKey.TryGetValue(key, out var rows))
                rows.Add(row);
            else
                rowsByKey.Add(key, [row]);
        }

        return rowsByKey;
    }

    private static ILookup<string, string> FindLabels(Column? column)
    {
        var filledRows = Enumerable.Range(0, column?.Length ?? 0).Where(row => column![row] is not null);
        return filledRows
            .DistinctBy(row => column!.Label(row))
            .ToLookup(row => column!.Text(row)!, row => column!.Label(row)!);
    }

    private static string KeyOfRow(List<Column> columns, int row) =>
        Labels.Key(columns.Select(column => column.Label(row)));

    /// <summary>Null if the table, or this row of it, does not come from a file.</summary>
    private string? LocateInFile(string table, int? row, string? column)
    {
        var origin = result.Find(table)?.Origin;
        if (origin is null || !stage.Files.TryGetValue(origin.Setting, out var file))
            return null;

        int? fileRow = row is null ? null : origin.FileRow(row.Value);
        if (fileRow <= 0)
            return null;

        var header = column is null ? null : origin.Headers.GetValueOrDefault(column, column);
        return StageMessages.Cell(file.Shown, fileRow, header);
    }

    private Table SharedTable(string name) => sharedTables.GetOrAdd(name, _ => new(() => Load(name))).Value;

    private Table Load(string name)
    {
        var stored = result.Find(name);
        if (stored is null)
        {
            throw new PipelineException(
                stage.At.ToString(),
                $"a later stage needs the table '{name}', which stage '{stage.Id}' does not write with these settings. "
                    + $"'pipeline stages {stage.Kind.Info.Name}' says when it does."
            );
        }

        // If planning computed the same table, that copy is still in memory, and Parquet need not be opened.
        var planned = stage.ResultFromPlanning;
        if (planned is not null && planned != this && planned.Result.Find(name)?.ContentHash == stored.ContentHash)
            return planned.Table(name);
        return readTable(stored);
    }
}
