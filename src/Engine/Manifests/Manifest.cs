using System.Text.Json.Nodes;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Manifests;

internal enum RunStatus
{
    Running,
    Succeeded,
    Failed,
    Interrupted,
}

internal enum StageStatus
{
    Ran,
    Cached,
    Failed,
    Skipped,
}

/// <summary>The record of a run. docs/store.md describes its format.</summary>
internal sealed record Manifest(
    int FormatVersion,
    string RunId,
    RunStatus Status,
    int? ExitCode,
    DateTimeOffset Started,
    DateTimeOffset? Finished,
    string? ResultHash,
    PipelineRecord Pipeline,
    CodeRecord Program,
    IReadOnlyList<CodeRecord> Plugins,
    MachineRecord Machine,
    IReadOnlyList<InputRecord> Inputs,
    IReadOnlyList<StageRecord> Stages,
    string ManifestHash)
{
    public const int CurrentFormat = 1;

    /// <summary>Covers every table's content, under its stage and name, and nothing that varies between equal runs.</summary>
    public static string ResultHashOf(IEnumerable<StageRecord> stages) => Hashes.Of(
        stages.OrderBy(stage => stage.Id, StringComparer.Ordinal).SelectMany(stage =>
            stage.Artifacts.OrderBy(artifact => artifact.Table, StringComparer.Ordinal).SelectMany(artifact => new[] { stage.Id, artifact.Table, artifact.ContentHash })));
}

/// <summary>As much of a manifest as every format has.</summary>
internal sealed record FormatProbe(int FormatVersion);

/// <param name="Sha256">Of the pipeline file, which the store keeps.</param>
internal sealed record PipelineRecord(
    string Name, string? Description, string File, string Sha256, string? GitCommit, long Seed,
    IReadOnlyList<string> Overrides, string? Until, IReadOnlyList<string> Report);

/// <param name="Hash">Covers the assembly and all that it uses, other than .NET itself.</param>
internal sealed record CodeRecord(string Name, string Version, string Hash, IReadOnlyList<AssemblyRecord> Assemblies);

internal sealed record AssemblyRecord(string Name, string Version, string Sha256);

internal sealed record MachineRecord(string Runtime, string Os, string Architecture, int Threads);

internal sealed record InputRecord(string Stage, string Setting, string Path, long Bytes, string Sha256);

internal sealed record StageRecord(
    string Id,
    string Uses,
    StageStatus Status,
    double Seconds,
    IReadOnlyDictionary<string, string[]> Needs,
    JsonNode Settings,
    string? Seed,
    KeyRecord? Key,
    IReadOnlyList<string> Errors,
    IReadOnlyList<FindingRecord> Findings,
    Conclusion? Conclusion,
    IReadOnlyList<ArtifactRecord> Artifacts)
{
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsFinished => Status is StageStatus.Ran or StageStatus.Cached;

    /// <summary>The id without an instance's labels.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public string Name => Id.Split('[')[0];
}

/// <summary>A cache key, and the hashes that went into it beside the settings and the seed.</summary>
/// <param name="Code">By plugin.</param>
/// <param name="Files">By setting.</param>
/// <param name="Inputs">By port.</param>
internal sealed record KeyRecord(
    string Hash, IReadOnlyDictionary<string, string> Code, IReadOnlyDictionary<string, string> Files, IReadOnlyDictionary<string, string> Inputs);

internal sealed record FindingRecord(Severity Severity, string Code, string Message, string? Place);

internal sealed record Conclusion(IReadOnlyList<string> Statements, IReadOnlyList<Estimate> Estimates);

/// <param name="Path">Within the run's folder.</param>
internal sealed record ArtifactRecord(string Table, string Path, int Rows, string Sha256, string ContentHash);
