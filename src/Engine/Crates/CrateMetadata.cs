using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Crates;

/// <summary>
/// Describes a run in the terms of the Provenance Run Crate profile 0.5, https://w3id.org/ro/wfrun/provenance/0.5.
/// </summary>
/// <param name="files">Every file of the archive, by its path there.</param>
internal sealed class CrateMetadata(
    Manifest manifest,
    IReadOnlyList<RunFile> files,
    string licence,
    DateTimeOffset published
)
{
    private const string RoCrate = "https://w3id.org/ro/crate/1.1";
    private const string WorkflowCrate = "https://w3id.org/workflowhub/workflow-ro-crate/1.0";

    private static readonly Profile[] Profiles =
    [
        new("https://w3id.org/ro/wfrun/process/0.5", "Process Run Crate", "0.5"),
        new("https://w3id.org/ro/wfrun/workflow/0.5", "Workflow Run Crate", "0.5"),
        new("https://w3id.org/ro/wfrun/provenance/0.5", "Provenance Run Crate", "0.5"),
        new(WorkflowCrate, "Workflow RO-Crate", "1.0"),
    ];

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    private readonly CrateActions actions = new(manifest);
    private readonly string workflowId = EntityIds.Workflow(manifest.Pipeline);

    public byte[] Write()
    {
        var oneStageOfEachKind = actions.Executed.DistinctBy(stage => stage.Uses);
        List<Entity> graph =
        [
            Descriptor(),
            Root(),
            .. Profiles.Select(ProfileEntity),
            .. files.Select(FileEntity),
            Language(),
            Engine(),
            .. oneStageOfEachKind.Select(Tool),
            .. actions.Executed.Select(Step),
            .. actions.Entities(),
        ];
        var crate = new JsonObject
        {
            ["@context"] = new JsonArray($"{RoCrate}/context", "https://w3id.org/ro/terms/workflow-run/context"),
            ["@graph"] = new JsonArray([.. graph.Select(entity => entity.Json)]),
        };
        return Encoding.UTF8.GetBytes(crate.ToJsonString(Indented) + "\n");
    }

    /// <summary>The entity for the metadata file itself, from which a reader finds the root.</summary>
    private static Entity Descriptor() =>
        new(CrateLayout.Metadata, "CreativeWork", "RO-Crate metadata")
        {
            ["about"] = Entity.Reference(EntityIds.Root),
            ["conformsTo"] = Entity.References([RoCrate, WorkflowCrate]),
        };

    private static Entity ProfileEntity(Profile profile) =>
        new(profile.Id, "CreativeWork", profile.Name) { ["version"] = profile.Version };

    private static Entity Step(StageRecord stage, int position) =>
        new(EntityIds.Step(stage), "HowToStep", stage.Id)
        {
            ["position"] = position,
            ["workExample"] = Entity.Reference(EntityIds.Tool(stage)),
        };

    private static string MediaType(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".parquet" => "application/vnd.apache.parquet",
            ".svg" => "image/svg+xml",
            ".png" => "image/png",
            ".jpg" => "image/jpeg",
            ".txt" or ".r" or ".py" => "text/plain",
            ".html" => "text/html",
            ".json" => "application/json",
            ".csv" => "text/csv",
            ".yaml" or ".yml" => "application/yaml",
            _ => "application/octet-stream",
        };

    private Entity Root()
    {
        var name = manifest.Pipeline.Name;
        var description = manifest.Pipeline.Description ?? $"The inputs, results and provenance of a run of {name}.";
        return new Entity(EntityIds.Root, "Dataset", $"Run {manifest.RunId} of {name}")
        {
            ["description"] = description,
            ["datePublished"] = Entity.Time(published),
            ["license"] = licence,
            ["conformsTo"] = Entity.References(Profiles.Select(profile => profile.Id)),
            ["mainEntity"] = Entity.Reference(workflowId),
            ["hasPart"] = Entity.References(files.Select(file => EntityIds.File(file.Path))),
            ["mentions"] = Entity.References(actions.CreateActionIds),
        };
    }

    private Entity FileEntity(RunFile file)
    {
        var id = EntityIds.File(file.Path);
        var entity = new Entity(id, "File", file.What)
        {
            ["encodingFormat"] = MediaType(file.Path),
            ["sha256"] = file.Sha256,
        };
        if (id == workflowId)
            DescribeAsWorkflow(entity);
        return entity;
    }

    private void DescribeAsWorkflow(Entity pipelineFile)
    {
        pipelineFile["@type"] = new JsonArray("File", "SoftwareSourceCode", "ComputationalWorkflow", "HowTo");
        pipelineFile["programmingLanguage"] = Entity.Reference(EntityIds.Language);
        pipelineFile["hasPart"] = Entity.References(actions.Executed.Select(EntityIds.Tool));
        pipelineFile["step"] = Entity.References(actions.Executed.Select(EntityIds.Step));
    }

    private Entity Language() =>
        new(EntityIds.Language, "ComputerLanguage", "Pipeline YAML") { ["version"] = manifest.Program.Version };

    private Entity Engine() =>
        new(EntityIds.Engine, "SoftwareApplication", "Pipeline")
        {
            ["softwareVersion"] = manifest.Program.Version,
            ["identifier"] = manifest.Program.Hash,
        };

    private Entity Tool(StageRecord stage)
    {
        var pluginName = stage.Key?.Code.Keys.FirstOrDefault();
        var plugin = manifest.Plugins.FirstOrDefault(code => code.Name == pluginName);
        return new Entity(EntityIds.Tool(stage), "SoftwareApplication", stage.Uses)
        {
            ["softwareVersion"] = plugin?.Version,
        };
    }

    /// <summary>A specification that the crate conforms to.</summary>
    private sealed record Profile(string Id, string Name, string Version);
}
