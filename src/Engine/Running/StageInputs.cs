using Pipeline.Engine.Planning;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>What a stage gets from the stages before it, all of which have finished.</summary>
internal sealed class StageInputs(PlannedStage stage, Func<PlannedStage, FinishedStage> finished) : IStageInputs
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, object> loaded = new();

    public PlannedStage Stage => stage;

    public FinishedStage Source(Connection connection) => finished(connection.Source);

    /// <summary>The inputs of an earlier stage.</summary>
    public StageInputs Of(PlannedStage earlier) => new(earlier, finished);

    public Connection? Find(string port) => stage.Connections.FirstOrDefault(connection => connection.Port.Name == port);

    public bool Has(string port) => Find(port) is not null;

    public Table Table(string port) => (Table)loaded.GetOrAdd(port, _ => Source(Connected(port)).Table(Connected(port).Table ?? port));

    public TContract Model<TContract>(string port)
        where TContract : IModel => (TContract)loaded.GetOrAdd(port, _ =>
        {
            var source = Source(Connected(port));
            return source.Stage.Kind.Stage.BuildModel(source.Stage.Settings, new ModelInputs(source, Of(source.Stage)));
        });

    public IReadOnlyList<GatheredStage> Gathered(string port) =>
        [.. stage.Connections.Where(connection => connection.Port.Name == port).Select(connection => new GatheredStage(
            connection.Source.Id, connection.Source.Labels.Pairs.ToDictionary(), new StoredTables(Source(connection))))];

    private Connection Connected(string port) => Find(port) ?? throw new InvalidOperationException($"The port '{port}' is not connected.");

    /// <summary>A model's own stored tables, and the models that it builds on.</summary>
    private sealed class ModelInputs(FinishedStage model, StageInputs own) : IStageInputs
    {
        public bool Has(string port) => own.Has(port);

        public Table Table(string port) => model.Table(port);

        public TContract Model<TContract>(string port)
            where TContract : IModel => own.Model<TContract>(port);

        public IReadOnlyList<GatheredStage> Gathered(string port) => throw new NotSupportedException("A model cannot gather stages.");
    }

    private sealed class StoredTables(FinishedStage source) : ITableSource
    {
        public bool Has(string port) => source.Result.Find(port) is not null;

        public Table Table(string port) => source.Table(port);
    }
}
