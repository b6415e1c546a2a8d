using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Standings;

namespace Pipeline.Engine.Crates;

/// <summary>The part of a crate's metadata that tells what was done: the run, and each stage's work in it.</summary>
internal sealed class CrateActions(Manifest manifest)
{
    private readonly Lineage lineage = new(manifest);

    /// <summary>
    /// The stages that the crate describes. A skipped one has no action, so its step and its tool are left out too:
    /// each tool that is listed must be the instrument of some action.
    /// </summary>
    public IEnumerable<StageRecord> Executed => manifest.Stages.Where(stage => stage.Status != StageStatus.Skipped);

    /// <summary>The ids of the actions that made files.</summary>
    public IEnumerable<string> CreateActionIds => Executed.Select(EntityIds.StageRun).Prepend(EntityIds.Run);

    public IEnumerable<Entity> Entities()
    {
        yield return Organise();
        yield return Run();
        foreach (var stage in Executed)
        {
            yield return Control(stage);
            yield return StageRun(stage);
            yield return Settings(stage);
        }
    }

    private static JsonObject Status(bool isCompleted) =>
        Entity.Reference(
            isCompleted ? "http://schema.org/CompletedActionStatus" : "http://schema.org/FailedActionStatus"
        );

    private static Entity Control(StageRecord stage) =>
        new(EntityIds.Control(stage), "ControlAction", $"Start {stage.Id}")
        {
            ["instrument"] = Entity.Reference(EntityIds.Step(stage)),
            ["object"] = Entity.Reference(EntityIds.StageRun(stage)),
        };

    private static Entity Settings(StageRecord stage) =>
        new(EntityIds.Settings(stage), "PropertyValue", "settings") { ["value"] = stage.Settings.ToJsonString() };

    private static IEnumerable<string> Made(StageRecord stage)
    {
        var tables = stage.Artifacts.Select(artifact => artifact.Path);
        var figures = stage.Figures.Select(figure => figure.Path);
        return tables.Concat(figures).Select(EntityIds.Output);
    }

    private Entity Organise() =>
        new(EntityIds.Organise, "OrganizeAction", "Pipeline's run of the stages")
        {
            ["instrument"] = Entity.Reference(EntityIds.Engine),
            ["object"] = Entity.References(Executed.Select(EntityIds.Control)),
            ["result"] = Entity.Reference(EntityIds.Run),
        };

    private Entity Run() =>
        new(EntityIds.Run, "CreateAction", $"Run {manifest.RunId}")
        {
            ["description"] = $"This run {RunWords.Ending(manifest)}",
            ["instrument"] = Entity.Reference(EntityIds.Workflow(manifest.Pipeline)),
            ["startTime"] = Entity.Time(manifest.Started),
            ["endTime"] = Entity.Time(manifest.Finished),
            ["actionStatus"] = Status(manifest.Status == RunStatus.Succeeded),
            ["object"] = Entity.References(manifest.Inputs.Select(EntityIds.Input)),
            ["result"] = Entity.References(manifest.Files.Select(file => EntityIds.Output(file.Path))),
        };

    private Entity StageRun(StageRecord stage) =>
        new(EntityIds.StageRun(stage), "CreateAction", $"{stage.Id}, {RunWords.Lower(stage.Status)}")
        {
            ["description"] = $"Standing: {RunWords.Lower(stage.Standing)}. {StandingWords.Caution(stage, lineage)}",
            ["instrument"] = Entity.Reference(EntityIds.Tool(stage)),
            ["actionStatus"] = Status(stage.IsFinished),
            ["error"] = stage.IsFinished ? null : string.Join('\n', stage.Errors),
            ["object"] = Entity.References(Used(stage)),
            ["result"] = Entity.References(Made(stage)),
        };

    /// <summary>The ids of a stage's files, of the other stages' tables that it needs, and of its settings.</summary>
    private IEnumerable<string> Used(StageRecord stage)
    {
        var files = lineage.Inputs(stage).Select(EntityIds.Input);
        var needs = stage.Needs.Values.SelectMany(portNeeds => portNeeds);
        var tables = needs.SelectMany(TablesOf).Select(artifact => EntityIds.Output(artifact.Path));
        return [.. files, .. tables, EntityIds.Settings(stage)];
    }

    /// <summary>The table that an entry of <c>needs</c> names, or all the tables of a stage named alone.</summary>
    private IEnumerable<ArtifactRecord> TablesOf(string need)
    {
        var (sourceId, table) = Lineage.Split(need);
        return lineage.Find(sourceId)!.Artifacts.Where(artifact => table is null || artifact.Table == table);
    }
}
