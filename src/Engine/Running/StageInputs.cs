using System.Collections.Concurrent;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>What a stage gets from the stages before it, all of which have ended.</summary>
/// <param name="resultOf">
/// Gives an earlier stage's result. That is null only for a group that <see cref="Connection.MayBeMissing"/>.
/// </param>
/// <param name="failureOf">Says why such a group has no result.</param>
internal sealed class StageInputs(
    PlannedStage stage,
    Func<PlannedStage, FinishedStage?> resultOf,
    Func<PlannedStage, string?>? failureOf = null
) : IStageInputs
{
    /// <summary>Each table or model that the stage has asked for, by port.</summary>
    private readonly ConcurrentDictionary<string, object> loaded = new();

    public PlannedStage Stage => stage;

    /// <summary>The standings of earlier stages, by id. Only a tally is given them.</summary>
    public IReadOnlyDictionary<string, Standing>? Standings { get; init; }

    /// <summary>The stage's cache key, which is computed when it is first needed.</summary>
    public KeyRecord Key => field ??= StageKeys.Of(this);

    /// <summary>How its tables write the names that read as numbers.</summary>
    public InputNames Names => field ??= new InputNames(stage, resultOf);

    /// <summary>The result of a source that is known to have finished.</summary>
    public FinishedStage Source(Connection connection) => resultOf(connection.Source)!;

    /// <summary>Why a source has no result, or null if it has one.</summary>
    public string? Failure(Connection connection)
    {
        if (resultOf(connection.Source) is not null)
            return null;
        return failureOf?.Invoke(connection.Source) ?? "it did not finish.";
    }

    /// <summary>The rows of a connected table that belong to this instance's group, or null if it gets all.</summary>
    public List<int>? Rows(Connection connection)
    {
        if (!stage.Labels.IsGroup || connection.Table is null)
            return null;
        return Source(connection).RowsOf(connection.Table, Names.GroupIn(connection), connection.Port.HasLooseKeys);
    }

    /// <summary>The inputs of an earlier stage.</summary>
    public StageInputs Of(PlannedStage earlier) => new(earlier, resultOf);

    /// <summary>A port's first connection, or null if it has none.</summary>
    public Connection? Find(string port) =>
        stage.Connections.FirstOrDefault(connection => connection.Port.Name == port);

    /// <summary>Has the stage's own code check these inputs, with its settings.</summary>
    /// <exception cref="InputException">The stage refuses them.</exception>
    public void Check() => stage.Kind.Stage.CheckUntyped(stage.Settings, this);

    /// <summary>The <see cref="Port.Companion"/> of a connection, or null if its source wrote none.</summary>
    public StoredTable? CompanionOf(Connection connection) =>
        connection.Port.Companion is { } table ? Source(connection).Result.Find(table) : null;

    public bool Has(string port) =>
        Find(port) is not null || WithCompanion(port) is not null || SourceModel(port) is not null;

    public Table Table(string port) => (Table)loaded.GetOrAdd(port, LoadTable);

    public TContract Model<TContract>(string port)
        where TContract : IModel => (TContract)loaded.GetOrAdd(port, BuildModel);

    public IReadOnlyList<GatheredStage> Gathered(string port) =>
        [.. stage.Connections.Where(connection => connection.Port.Name == port).Select(Gather)];

    /// <summary>A gathered stage's findings, and then those of the stages before it in its group.</summary>
    public List<Finding> Findings(Connection connection)
    {
        if (resultOf(connection.Source) is null)
            return [];

        // The list grows as it is read, until it holds every finished stage of the group that leads to the source.
        List<PlannedStage> chain = [connection.Source];
        for (var i = 0; i < chain.Count; i++)
        {
            foreach (var earlier in chain[i].Sources)
            {
                if (earlier.Labels.IsGroup && resultOf(earlier) is not null && !chain.Contains(earlier))
                    chain.Add(earlier);
            }
        }

        return [.. chain.SelectMany(member => resultOf(member)!.Result.Findings)];
    }

    /// <summary>The connection that brings a companion table of this name, if there is one.</summary>
    private Connection? WithCompanion(string name) =>
        stage.Connections.FirstOrDefault(each => each.Port.CompanionPort == name && CompanionOf(each) is not null);

    /// <summary>The connection that brings a <see cref="Port.SourceModel"/> of this name, if there is one.</summary>
    private Connection? SourceModel(string name) =>
        stage.Connections.FirstOrDefault(each => $"{each.Port.Name}.{each.Port.SourceModel}" == name)?.SourceModel;

    private Table LoadTable(string port)
    {
        if (WithCompanion(port) is { } bringer)
            return Source(bringer).Table(bringer.Port.Companion!);

        var connection = Connected(port);
        var rows = Rows(connection);
        var whole = Source(connection).Table(connection.Table ?? port);
        var own = rows is null ? whole : new Table(whole.Columns.Select(column => column.Take(rows)));
        return PortSpellings.Apply(Names.Respell(own, connection), connection.Port);
    }

    /// <summary>Only tables pass between stages, so a model is built again from its tables and settings.</summary>
    private object BuildModel(string port)
    {
        var source = Source(SourceModel(port) ?? Connected(port));
        var modelStage = source.Stage;
        return modelStage.Kind.Stage.BuildModel(modelStage.Settings, new ModelInputs(source, Of(modelStage)));
    }

    private GatheredStage Gather(Connection connection)
    {
        var source = connection.Source;
        return new GatheredStage(source.Id, source.Labels.ToDictionary(), new GatheredTables(resultOf(source)))
        {
            Findings = Findings(connection),
            Failure = Failure(connection),
            Standing = Standings?[source.Id],
        };
    }

    private Connection Connected(string port) =>
        Find(port) ?? throw new InvalidOperationException($"The port '{port}' is not connected.");

    /// <summary>What a model is rebuilt from: the tables that its stage stored, and the models under it.</summary>
    private sealed class ModelInputs(FinishedStage modelStage, StageInputs itsInputs) : IStageInputs
    {
        public bool Has(string port) => itsInputs.Has(port);

        public Table Table(string port) => modelStage.Table(port);

        public TContract Model<TContract>(string port)
            where TContract : IModel => itsInputs.Model<TContract>(port);

        public IReadOnlyList<GatheredStage> Gathered(string port) =>
            throw new NotSupportedException("A model cannot gather stages.");
    }

    /// <summary>The tables of a gathered stage. One that did not finish has none.</summary>
    private sealed class GatheredTables(FinishedStage? source) : ITableSource
    {
        public bool Has(string port) => source?.Result.Find(port) is not null;

        public Table Table(string port) =>
            source?.Table(port) ?? throw new InvalidOperationException("A stage that did not finish has no tables.");
    }
}
