using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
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
    Standing Standing,
    IReadOnlyList<TracedReason> StandingReasons,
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
        var table = StoredEstimates.ArtifactOf(stage) ?? throw NoEstimates(manifest, stageId);

        var estimates = StoredEstimates.Of(stage, store);
        if (!estimates.TryGetValue(parameter, out var estimate))
        {
            var suggestion = Words.Suggest(parameter, estimates.Keys);
            throw new PipelineException(parameter, $"stage '{stageId}' has no such estimate. {suggestion}");
        }

        var origin = GatheredRows.OriginOf(parameter, stage, lineage, store);
        var chain = lineage.Of([stage]).Select(link => TraceLink.Of(link, lineage)).ToList();
        return new Trace(
            manifest.RunId,
            manifest.ManifestHash,
            stage.Id,
            estimate,
            origin.Standing,
            [.. origin.StandingReasons.Select(reason => TracedReason.Of(reason, lineage))],
            table,
            manifest.Pipeline,
            manifest.Program,
            chain
        );
    }

    private static PipelineException NoEstimates(Manifest manifest, string stageId)
    {
        var estimating = manifest.Stages.Where(stage => StoredEstimates.ArtifactOf(stage) is not null);
        var ids = Words.List(estimating.Select(stage => stage.Id));
        return new PipelineException(stageId, $"this stage left no estimates. Those that did: {ids}.");
    }
}

/// <summary>One of the stages that an estimate rests on.</summary>
/// <param name="Source">Where the user says that the stage's file comes from.</param>
internal sealed record TraceLink(
    string Id,
    string Uses,
    IReadOnlyDictionary<string, string[]> Needs,
    JsonNode Settings,
    string? Seed,
    IReadOnlyList<TracedCode> Code,
    IReadOnlyList<InputRecord> Inputs,
    string? Source,
    IReadOnlyList<FindingRecord> Findings,
    Standing Standing,
    ScriptRecord? Script
)
{
    public static TraceLink Of(StageRecord stage, Lineage lineage) =>
        new(
            stage.Id,
            stage.Uses,
            stage.Needs,
            stage.Settings,
            stage.Seed,
            Code: [.. lineage.Code(stage).Select(code => new TracedCode(code.Name, code.Version, code.Hash))],
            Inputs: [.. lineage.Inputs(stage)],
            stage.DeclaredSource,
            stage.Findings,
            stage.Standing,
            stage.Script
        );
}

/// <summary>A reason why the estimate is not sound, with its message. A check may be outside the chain.</summary>
internal sealed record TracedReason(string Stage, string Code, Standing Standing, string Message)
{
    public static TracedReason Of(StandingReason reason, Lineage lineage) =>
        new(reason.Stage, reason.Code, reason.Standing, StandingWords.Describe(reason, lineage.Find));
}

/// <summary>A plugin whose code a stage ran, without the list of its assemblies.</summary>
internal sealed record TracedCode(string Name, string Version, string Hash);
