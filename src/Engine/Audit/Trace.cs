using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Audit;

/// <summary>One estimate, and all that it rests on.</summary>
/// <param name="Chain">From the stage that made it back to the files.</param>
internal sealed record Trace(
    string RunId,
    string ManifestHash,
    string Stage,
    Estimate Estimate,
    ArtifactRecord Table,
    PipelineRecord Pipeline,
    CodeRecord Program,
    IReadOnlyList<TraceLink> Chain
)
{
    public static Trace Of(Manifest manifest, Store store, string stageId, string parameter)
    {
        var lineage = new Lineage(manifest);
        var stage = lineage.Named(stageId);
        var table = stage.Artifacts.FirstOrDefault(artifact => artifact.Table == StoredEstimates.Table)
            ?? throw new PipelineException(
                stageId,
                $"this stage left no estimates. Those that did: {Words.List(manifest.Stages.Where(other => other.Artifacts.Any(artifact => artifact.Table == StoredEstimates.Table)).Select(other => other.Id))}."
            );
        var estimates = StoredEstimates.Of(stage, store);
        var estimate = estimates.GetValueOrDefault(parameter)
            ?? throw new PipelineException(
                parameter,
                $"stage '{stageId}' has no such estimate. {Words.Suggest(parameter, estimates.Keys)}"
            );
        return new Trace(
            manifest.RunId,
            manifest.ManifestHash,
            stage.Id,
            estimate,
            table,
            manifest.Pipeline,
            manifest.Program,
            [
                .. lineage
                    .Of([stage])
                    .Select(link => new TraceLink(
                        link.Id,
                        link.Uses,
                        link.Needs,
                        link.Settings,
                        link.Seed,
                        [.. lineage.Code(link).Select(code => new TracedCode(code.Name, code.Version, code.Hash))],
                        [.. lineage.Inputs(link)],
                        link.DeclaredSource,
                        link.Findings
                    )),
            ]
        );
    }

    /// <summary>Every run that made or used these very bytes, whatever the file is called now.</summary>
    public static IEnumerable<FileUse> Uses(Store store, string sha256)
    {
        var history = new RunHistory(store);
        return history.Ids.SelectMany(id =>
            history.TryRead(id) is { } run
                ? Roles(run, sha256, Hashes.OfFile(store.ManifestPath(id)))
                    .Select(role => new FileUse(id, run.Pipeline.Name, role.Made ? "made" : "used", role.What))
                : []
        );
    }

    private static IEnumerable<(bool Made, string What)> Roles(Manifest run, string sha256, string manifestSha256) =>
        [
            .. run
                .Inputs.Where(input => input.Sha256 == sha256)
                .Select(input => (false, $"the input of {input.Stage}, at {input.Path}")),
            .. run.Pipeline.Sha256 == sha256
                ? [(false, $"the pipeline, at {run.Pipeline.File}")]
                : Array.Empty<(bool, string)>(),
            .. run.Files.Where(file => file.Sha256 == sha256).Select(file => (true, file.What)),
            .. manifestSha256 == sha256 ? [(true, "the manifest")] : Array.Empty<(bool, string)>(),
        ];
}

internal sealed record TraceLink(
    string Id,
    string Uses,
    IReadOnlyDictionary<string, string[]> Needs,
    JsonNode Settings,
    string? Seed,
    IReadOnlyList<TracedCode> Code,
    IReadOnlyList<InputRecord> Inputs,
    string? Source,
    IReadOnlyList<FindingRecord> Findings
);

internal sealed record TracedCode(string Name, string Version, string Hash);

internal sealed record FileUse(string RunId, string Pipeline, string Role, string As);
