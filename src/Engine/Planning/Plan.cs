using System.Text.Json.Nodes;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Running;
using Pipeline.Engine.Yaml;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Planning;

/// <summary>What the user asked to run.</summary>
/// <param name="Overrides">Each as STAGE.KEY=VALUE.</param>
internal sealed record PlanRequest(
    string File,
    IReadOnlyList<string> Overrides,
    long? Seed = null,
    string? Until = null
);

/// <summary>A checked pipeline, ready to run.</summary>
/// <param name="Stages">Each comes after all that it needs.</param>
internal sealed record Plan(
    string Name,
    PipelineHeader Header,
    long Seed,
    PlanRequest Request,
    LoadedFile Source,
    IReadOnlyList<PlannedStage> Stages
);

/// <summary>What a port is connected to.</summary>
/// <param name="Table">Null where the port takes a model, or a whole stage.</param>
internal sealed record Connection(Port Port, PlannedStage Source, string? Table)
{
    /// <summary>Whether the stage goes on if this source fails.</summary>
    public bool MayBeMissing => Port.SpansGroups && Source.Labels.IsGroup;

    public override string ToString() => Table is null ? Source.Id : $"{Source.Id}.{Table}";
}

/// <summary>One instance of a stage.</summary>
internal sealed class PlannedStage
{
    /// <summary>The name, with the instance's labels if it has any: <c>fit[structure=My-S]</c>.</summary>
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required Labels Labels { get; init; }

    public required StageKind Kind { get; init; }

    public required object Settings { get; init; }

    /// <summary>The settings with their defaults, and files by the paths that the user wrote.</summary>
    public required JsonNode ResolvedSettings { get; init; }

    /// <summary>The files that settings name, by setting.</summary>
    public required IReadOnlyDictionary<string, LoadedFile> Files { get; init; }

    public required IReadOnlyList<Connection> Connections { get; init; }

    /// <summary>Null if the stage draws no random numbers.</summary>
    public required Seed? Seed { get; init; }

    public required Position At { get; init; }

    /// <summary>The settings as written, for their positions.</summary>
    public required YamlNode Written { get; init; }

    public Resources Resources { get; init; } = new();

    /// <summary>Its result, if planning had to compute it to find groups.</summary>
    public FinishedStage? InMemory { get; set; }

    public IEnumerable<PlannedStage> Sources => Connections.Select(connection => connection.Source).Distinct();
}
