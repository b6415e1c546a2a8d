using System.Collections.Concurrent;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>A stage whose tables later stages can read.</summary>
internal sealed class FinishedStage(PlannedStage stage, StageResult result, Func<StoredTable, Table> load)
{
    /// <summary>Only tables that groups share are kept in memory.</summary>
    private readonly ConcurrentDictionary<string, Lazy<Table>> shared = new();
    private readonly ConcurrentDictionary<string, Lazy<Dictionary<string, List<int>>>> partitions = new();

    public PlannedStage Stage => stage;

    public StageResult Result => result;

    public Table Table(string name) => shared.TryGetValue(name, out var kept) ? kept.Value : Load(name);

    /// <summary>A group's rows of a table, by those of the group's columns that it has. Null if the group is to have it whole.</summary>
    public List<int>? RowsOf(string table, Labels group)
    {
        var columns = group
            .Columns.Where(column => stage.Labels[column] is null && Shared(table).Find(column) is not null)
            .ToList();
        return columns.Count == 0
            ? null
            : Partition(table, columns).GetValueOrDefault(Labels.Key(columns.Select(column => group[column])), []);
    }

    public Dictionary<string, List<int>> Partition(string table, List<string> columns) =>
        partitions
            .GetOrAdd(Labels.Key([table, .. columns]), _ => new(() =>
                {
                    var cells = columns.ConvertAll(column => Shared(table).Find(column)!);
                    return Enumerable
                        .Range(0, cells[0].Length)
                        .GroupBy(row => Labels.Key(cells.Select(column => column.Text(row))))
                        .ToDictionary(rows => rows.Key, rows => rows.ToList());
                }))
            .Value;

    /// <summary>A cell of a table, as the user's file has it if it came from one.</summary>
    public string Locate(string table, int? row, string? column) =>
        result.Find(table)?.Origin is { } origin
        && stage.Files.TryGetValue(origin.Setting, out var file)
        && (row is null || origin.FileRow(row.Value) > 0)
            ? StageMessages.Cell(
                file.Shown,
                row is { } at ? origin.FileRow(at) : null,
                column is null ? null : origin.Headers.GetValueOrDefault(column, column)
            )
            : StageMessages.Cell($"table '{stage.Id}.{table}'", row + 1, column);

    private Table Shared(string name) => shared.GetOrAdd(name, _ => new(() => Load(name))).Value;

    private Table Load(string name)
    {
        var stored = result.Find(name)
            ?? throw new PipelineException(
                stage.At.ToString(),
                $"a later stage needs the table '{name}', which stage '{stage.Id}' does not write with these settings. 'pipeline stages {stage.Kind.Info.Name}' says when it does."
            );
        return
            stage.InMemory is { } early && early != this && early.Result.Find(name)?.ContentHash == stored.ContentHash
            ? early.Table(name)
            : load(stored);
    }
}
