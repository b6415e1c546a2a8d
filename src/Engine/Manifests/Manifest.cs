using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Pipeline.Engine.Reassessing;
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
    string? ReportSha256,
    PipelineRecord Pipeline,
    CodeRecord Program,
    IReadOnlyList<CodeRecord> Plugins,
    MachineRecord Machine,
    IReadOnlyList<InputRecord> Inputs,
    IReadOnlyList<StageRecord> Stages,
    Reassessment? Reassessment,
    string ManifestHash
)
{
    public const int CurrentFormat = 1;
    public const string ReportFile = "report.html";

    /// <summary>The stages whose estimates are the answer. With --until they may not be in the run, and then it is all.</summary>
    [JsonIgnore]
    public IReadOnlyList<StageRecord> Reported =>
        Stages.Where(stage => Pipeline.Report.Contains(stage.Name)).ToList() is { Count: > 0 } named ? named : Stages;

    /// <summary>The files in the run's folder that the manifest vouches for.</summary>
    [JsonIgnore]
    public IEnumerable<RunFile> Files =>
        [
            .. Stages.SelectMany(stage =>
                stage.Artifacts.Select(artifact => new RunFile(
                    artifact.Path,
                    artifact.Sha256,
                    $"the table {stage.Id}.{artifact.Table}"
                ))
            ),
            .. Stages.SelectMany(stage =>
                stage.Figures.Select(figure => new RunFile(figure.Path, figure.Sha256, $"a figure of {stage.Id}"))
            ),
            .. ReportSha256 is null ? [] : new[] { new RunFile(ReportFile, ReportSha256, "the report") },
        ];

    /// <summary>The stored objects that the run needs.</summary>
    [JsonIgnore]
    public IEnumerable<string> Objects =>
        [
            Pipeline.Sha256,
            .. Inputs.Select(input => input.Sha256),
            .. Stages.SelectMany(stage =>
                stage
                    .Artifacts.Select(artifact => artifact.Sha256)
                    .Concat(stage.Figures.Select(figure => figure.Sha256))
            ),
        ];

    /// <summary>Covers every table's content, under its stage and name, and nothing that varies between equal runs.</summary>
    public static string ResultHashOf(IEnumerable<StageRecord> stages) =>
        Hashes.Of(
            stages
                .OrderBy(stage => stage.Id, StringComparer.Ordinal)
                .SelectMany(stage =>
                    stage
                        .Artifacts.OrderBy(artifact => artifact.Table, StringComparer.Ordinal)
                        .SelectMany(artifact => new[] { stage.Id, artifact.Table, artifact.ContentHash })
                )
        );
}

/// <param name="Path">Within the run's folder.</param>
internal sealed record RunFile(string Path, string Sha256, string What);

/// <summary>As much of a manifest as every format has.</summary>
internal sealed record FormatProbe(int FormatVersion);

/// <param name="Sha256">Of the pipeline file, which the store keeps.</param>
internal sealed record PipelineRecord(
    string Name,
    string? Description,
    string File,
    string Sha256,
    string? GitCommit,
    long Seed,
    IReadOnlyList<string> Overrides,
    string? Until,
    IReadOnlyList<string> Report
);

/// <param name="Hash">Covers the assembly and all that it uses, other than .NET itself.</param>
internal sealed record CodeRecord(string Name, string Version, string Hash, IReadOnlyList<AssemblyRecord> Assemblies);

internal sealed record AssemblyRecord(string Name, string Version, string Sha256);

internal sealed record MachineRecord(string Runtime, string Os, string Architecture, int Threads);

internal sealed record InputRecord(string Stage, string Setting, string Path, long Bytes, string Sha256);

internal sealed record StageRecord(
    string Id,
    IReadOnlyDictionary<string, string> Labels,
    IReadOnlyList<string> ForEach,
    string Uses,
    StageStatus Status,
    double Seconds,
    IReadOnlyDictionary<string, string[]> Needs,
    JsonNode Settings,
    IReadOnlyDictionary<string, string> Detected,
    string? Seed,
    KeyRecord? Key,
    IReadOnlyList<string> Errors,
    IReadOnlyList<FindingRecord> Findings,
    Conclusion? Conclusion,
    IReadOnlyList<ArtifactRecord> Artifacts,
    IReadOnlyList<FigureRecord> Figures,
    IReadOnlyList<string> Jobs
)
{
    [JsonIgnore]
    public bool FailedGate => Findings.Any(finding => finding.Severity == Severity.Failure);

    /// <summary>Where the user says that the stage's file comes from.</summary>
    [JsonIgnore]
    public string? DeclaredSource => (Settings as JsonObject)?["source"]?.ToString();

    [JsonIgnore]
    public bool IsFinished => Status is StageStatus.Ran or StageStatus.Cached;

    /// <summary>The id without an instance's labels.</summary>
    [JsonIgnore]
    public string Name => Id.Split('[')[0];
}

/// <summary>A cache key, and the hashes that went into it beside the settings and the seed.</summary>
/// <param name="Code">By plugin.</param>
/// <param name="Files">By setting.</param>
/// <param name="Inputs">By port.</param>
internal sealed record KeyRecord(
    string Hash,
    IReadOnlyDictionary<string, string> Code,
    IReadOnlyDictionary<string, string> Files,
    IReadOnlyDictionary<string, string> Inputs
);

internal sealed record FindingRecord(Severity Severity, string Code, string Message, string? Place);

internal sealed record Conclusion(IReadOnlyList<string> Statements, IReadOnlyList<Estimate> Estimates);

/// <param name="Path">Within the run's folder.</param>
internal sealed record ArtifactRecord(string Table, string Path, int Rows, string Sha256, string ContentHash);

internal sealed record FigureRecord(string Caption, string Path, string Sha256);
