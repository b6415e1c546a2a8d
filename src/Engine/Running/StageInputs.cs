using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>What a stage gets from the stages before it, all of which have ended.</summary>
/// <param name="finished">Null only for a group that <see cref="Connection.MayBeMissing"/>.</param>
/// <param name="failure">Why such a group is missing.</param>
internal sealed class StageInputs(
    PlannedStage stage,
    Func<PlannedStage, FinishedStage?> finished,
    Func<PlannedStage, string?>? failure = null
) : IStageInputs
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, object> loaded = new();

    public PlannedStage Stage => stage;

    public FinishedStage Source(Connection connection) => finished(connection.Source)!;

    public KeyRecord Key => field ??= StageKeys.Of(this);

    /// <summary>The rows of a connected table that are this instance's. Null for all.</summary>
    public List<int>? Rows(Connection connection) =>
        stage.Labels.IsGroup && connection.Table is { } table ? Source(connection).RowsOf(table, stage.Labels) : null;

    /// <summary>Null if the source finished.</summary>
    public string? Failure(Connection connection) =>
        finished(connection.Source) is null ? failure?.Invoke(connection.Source) ?? "it did not finish." : null;

    /// <summary>The inputs of an earlier stage.</summary>
    public StageInputs Of(PlannedStage earlier) => new(earlier, finished);

    public Connection? Find(string port) =>
        stage.Connections.FirstOrDefault(connection => connection.Port.Name == port);

    public bool Has(string port) => Find(port) is not null;

    public Table Table(string port) => (Table)loaded.GetOrAdd(port, _ =>
            {
                var rows = Rows(Connected(port));
                var whole = Source(Connected(port)).Table(Connected(port).Table ?? port);
                return rows is null ? whole : new Table(whole.Columns.Select(column => column.Take(rows)));
            });

    public TContract Model<TContract>(string port)
        where TContract : IModel => (TContract)loaded.GetOrAdd(port, _ =>
            {
                var source = Source(Connected(port));
                return source.Stage.Kind.Stage.BuildModel(
                    source.Stage.Settings,
                    new ModelInputs(source, Of(source.Stage))
                );
            });

    public IReadOnlyList<GatheredStage> Gathered(string port) =>
        [
            .. stage
                .Connections.Where(connection => connection.Port.Name == port)
                .Select(connection => new GatheredStage(
                    connection.Source.Id,
                    connection.Source.Labels.Pairs.ToDictionary(),
                    new StoredTables(finished(connection.Source))
                )
                {
                    Findings = Findings(connection),
                    Failure = Failure(connection),
                }),
        ];

    /// <summary>A gathered stage's findings, and those of the stages before it in its group.</summary>
    public List<Finding> Findings(Connection connection)
    {
        List<PlannedStage> chain = finished(connection.Source) is null ? [] : [connection.Source];
        for (var i = 0; i < chain.Count; i++)
            chain.AddRange([
                .. chain[i]
                    .Sources.Where(source => source.Labels.IsGroup && finished(source) is not null)
                    .Except(chain),
            ]);
        return [.. chain.SelectMany(source => finished(source)!.Result.Findings)];
    }

    private Connection Connected(string port) =>
        Find(port) ?? throw new InvalidOperationException($"The port '{port}' is not connected.");

    /// <summary>A model's own stored tables, and the models that it builds on.</summary>
    private sealed class ModelInputs(FinishedStage model, StageInputs own) : IStageInputs
    {
        public bool Has(string port) => own.Has(port);

        public Table Table(string port) => model.Table(port);

        public TContract Model<TContract>(string port)
            where TContract : IModel => own.Model<TContract>(port);

        public IReadOnlyList<GatheredStage> Gathered(string port) =>
            throw new NotSupportedException("A model cannot gather stages.");
    }

    private sealed class StoredTables(FinishedStage? source) : ITableSource
    {
        public bool Has(string port) => source?.Result.Find(port) is not null;

        public Table Table(string port) =>
            source?.Table(port) ?? throw new InvalidOperationException("A stage that did not finish has no tables.");
    }
}
