using System.Globalization;
using System.Text.Json.Nodes;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.External;
using Pipeline.Engine.External.Scripts;
using Pipeline.Engine.Running;
using Pipeline.Engine.Yaml;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Planning;

/// <summary>A port of one instance, and the earlier instance that feeds it.</summary>
/// <param name="Table">The source's table. It is null where the port takes a model, or a whole stage.</param>
internal sealed record Connection(Port Port, PlannedStage Source, string? Table)
{
    /// <summary>Where the pipeline file makes the connection. Null in a plan made from a manifest.</summary>
    public Position? At { get; init; }

    /// <summary>Whether the stage still runs if this source fails, as one that gathers all groups does.</summary>
    public bool MayBeMissing => Port.SpansGroups && Source.Labels.IsGroup;

    /// <summary>The source's own connection to the port's <see cref="Port.SourceModel"/>, if it has one.</summary>
    public Connection? SourceModel =>
        Source.Connections.FirstOrDefault(each => each.Port.Name == Port.SourceModel && each.Port.Contract is not null);

    /// <summary>The form in which a manifest's <c>needs</c> records it.</summary>
    public override string ToString() => Table is null ? Source.Id : $"{Source.Id}.{Table}";
}

/// <summary>One instance of a stage, with its settings checked and its ports connected.</summary>
internal sealed class PlannedStage
{
    /// <summary>The name, with the instance's labels if it has any: <c>fit[structure=My-S]</c>.</summary>
    public required string Id { get; init; }

    /// <summary>The stage's name in the pipeline file, which all its instances share.</summary>
    public required string Name { get; init; }

    public required Labels Labels { get; init; }

    public required StageKind Kind { get; init; }

    /// <summary>The settings record that the stage's code receives.</summary>
    public required object Settings { get; init; }

    /// <summary>The settings with their defaults, and with each file as the path that the user wrote.</summary>
    public required JsonNode ResolvedSettings { get; init; }

    /// <summary>The files that settings name, by the setting's dotted path.</summary>
    public required IReadOnlyDictionary<string, LoadedFile> Files { get; init; }

    public required IReadOnlyList<Connection> Connections { get; init; }

    /// <summary>Null if the stage draws no random numbers.</summary>
    public required Seed? Seed { get; init; }

    /// <summary>The seed as 16 hexadecimal digits, which is how manifests and cache keys hold it.</summary>
    public string? SeedText => Seed?.Value.ToString("x16", CultureInfo.InvariantCulture);

    /// <summary>Where the pipeline file names the stage.</summary>
    public required Position At { get; init; }

    /// <summary>The settings as written, so that a message can point at one.</summary>
    public required YamlNode Written { get; init; }

    public Resources Resources { get; init; } = new();

    /// <summary>The stage's result, if planning had to compute it in memory to find groups.</summary>
    public FinishedStage? ResultFromPlanning { get; set; }

    /// <summary>The URL or the query that it reads, if it reads one.</summary>
    public RemoteSource? Remote => (Settings as IRemoteSettings)?.Remote;

    /// <summary>The stand-in for its file, if it reads a URL or a query and a copy is at hand.</summary>
    public LoadedFile? FetchedCopy => Remote is null ? null : Files.GetValueOrDefault(IRemoteSettings.FileSetting);

    /// <summary>Whether its data have yet to be fetched, so that neither it nor what follows can be run.</summary>
    public bool AwaitsSource => Remote is not null && FetchedCopy is null;

    /// <summary>The user's script that it runs, if it runs one.</summary>
    public Script? Script => (Settings as IScriptSettings)?.Script;

    /// <summary>What runs that script here. It is null until the user has consented to finding out.</summary>
    public Interpreter? Interpreter { get; set; }

    /// <summary>The version that <c>status</c> takes the interpreter to have, where it may not ask.</summary>
    public string? AssumedInterpreter { get; set; }

    public string? InterpreterVersion => Interpreter?.Version ?? AssumedInterpreter;

    /// <summary>Whether running it needs the user's <see cref="Consent"/>.</summary>
    public bool IsExternal => Remote is not null || Settings is IScriptSettings;

    /// <summary>The instances that feed it, each once.</summary>
    public IEnumerable<PlannedStage> Sources => Connections.Select(connection => connection.Source).Distinct();

    /// <summary>The connections under their ports' names. Only a port that gathers has several.</summary>
    public IEnumerable<IGrouping<string, Connection>> ConnectionsByPort =>
        Connections.GroupBy(connection => connection.Port.Name);

    /// <summary>An instance's seed follows from its id, so adding a stage changes the seed of no other.</summary>
    public static Seed SeedFor(long pipelineSeed, string id) => new Seed((ulong)pipelineSeed).For(id);
}
