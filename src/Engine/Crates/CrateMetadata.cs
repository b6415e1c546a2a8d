using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;

namespace Pipeline.Engine.Crates;

/// <summary>A run in the terms of the Provenance Run Crate profile 0.5, https://w3id.org/ro/wfrun/provenance/0.5.</summary>
/// <param name="files">Every file of the archive, by its path there.</param>
internal sealed class CrateMetadata(
    Manifest manifest,
    IReadOnlyList<RunFile> files,
    string licence,
    DateTimeOffset published
)
{
    private const string WorkflowCrate = "https://w3id.org/workflowhub/workflow-ro-crate/1.0";

    private static readonly (string Id, string Name, string Version)[] Profiles =
    [
        ("https://w3id.org/ro/wfrun/process/0.5", "Process Run Crate", "0.5"),
        ("https://w3id.org/ro/wfrun/workflow/0.5", "Workflow Run Crate", "0.5"),
        ("https://w3id.org/ro/wfrun/provenance/0.5", "Provenance Run Crate", "0.5"),
        (WorkflowCrate, "Workflow RO-Crate", "1.0"),
    ];

    private readonly Lineage lineage = new(manifest);
    private readonly string workflow = Html.Link(CrateLayout.Pipeline(manifest.Pipeline));

    /// <summary>The profile leaves out the actions of steps that were skipped.</summary>
    private readonly List<StageRecord> executed =
    [
        .. manifest.Stages.Where(stage => stage.Status != StageStatus.Skipped),
    ];

    public byte[] Write()
    {
        var crate = new JsonObject
        {
            ["@context"] = new JsonArray(
                "https://w3id.org/ro/crate/1.1/context",
                "https://w3id.org/ro/terms/workflow-run/context"
            ),
            ["@graph"] = new JsonArray([.. Frame(), .. files.Select(Data), .. Plan(), .. Actions()]),
        };
        return Encoding.UTF8.GetBytes(
            crate.ToJsonString(new System.Text.Json.JsonSerializerOptions { WriteIndented = true, NewLine = "\n" })
                + "\n"
        );
    }

    private static JsonObject Entity(
        string id,
        JsonNode type,
        string name,
        params (string Key, JsonNode? Value)[] more
    ) =>
        new([
            new("@id", id),
            new("@type", type),
            new("name", name),
            .. more.Where(pair => pair.Value is not (null or JsonArray { Count: 0 }))
                .Select(pair => KeyValuePair.Create(pair.Key, pair.Value)),
        ]);

    private static JsonObject Ref(string id) => new() { ["@id"] = id };

    private static JsonArray Refs(IEnumerable<string> ids) => new([.. ids.Distinct().Select(Ref)]);

    private static string Id(string kind, string name) => $"#{kind}/{Uri.EscapeDataString(name)}";

    private static string InRun(string path) => Html.Link(CrateLayout.Run + path);

    private static IEnumerable<string> Made(StageRecord stage) =>
        stage.Artifacts.Select(table => InRun(table.Path)).Concat(stage.Figures.Select(figure => InRun(figure.Path)));

    private static JsonObject Status(bool isDone) =>
        Ref($"http://schema.org/{(isDone ? "Completed" : "Failed")}ActionStatus");

    private static string Time(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd'T'HH:mm:ssK", CultureInfo.InvariantCulture);

    private static string MediaType(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".parquet" => "application/vnd.apache.parquet",
            ".svg" => "image/svg+xml",
            ".html" => "text/html",
            ".json" => "application/json",
            ".csv" => "text/csv",
            ".yaml" or ".yml" => "application/yaml",
            _ => "application/octet-stream",
        };

    private IEnumerable<JsonObject> Frame() =>
        [
            Entity(
                CrateLayout.Metadata,
                "CreativeWork",
                "RO-Crate metadata",
                ("about", Ref("./")),
                ("conformsTo", Refs(["https://w3id.org/ro/crate/1.1", WorkflowCrate]))
            ),
            Entity(
                "./",
                "Dataset",
                $"Run {manifest.RunId} of {manifest.Pipeline.Name}",
                (
                    "description",
                    manifest.Pipeline.Description
                        ?? $"The inputs, results and provenance of a run of {manifest.Pipeline.Name}."
                ),
                ("datePublished", Time(published)),
                ("license", licence),
                ("conformsTo", Refs(Profiles.Select(profile => profile.Id))),
                ("mainEntity", Ref(workflow)),
                ("hasPart", Refs(files.Select(file => Html.Link(file.Path)))),
                ("mentions", Refs(executed.Select(stage => Id("run", stage.Id)).Prepend("#run")))
            ),
            .. Profiles.Select(profile =>
                Entity(profile.Id, "CreativeWork", profile.Name, ("version", profile.Version))
            ),
        ];

    private JsonObject Data(RunFile file)
    {
        var id = Html.Link(file.Path);
        var entity = Entity(id, "File", file.What, ("encodingFormat", MediaType(file.Path)), ("sha256", file.Sha256));
        if (id != workflow)
            return entity;

        entity["@type"] = new JsonArray("File", "SoftwareSourceCode", "ComputationalWorkflow", "HowTo");
        entity["programmingLanguage"] = Ref("#language");
        entity["hasPart"] = Refs(manifest.Stages.Select(stage => Id("tool", stage.Uses)));
        entity["step"] = Refs(manifest.Stages.Select(stage => Id("step", stage.Id)));
        return entity;
    }

    private IEnumerable<JsonObject> Plan() =>
        [
            Entity("#language", "ComputerLanguage", "Pipeline YAML", ("version", manifest.Program.Version)),
            Entity(
                "#engine",
                "SoftwareApplication",
                "Pipeline",
                ("softwareVersion", manifest.Program.Version),
                ("identifier", manifest.Program.Hash)
            ),
            .. manifest
                .Stages.GroupBy(stage => stage.Uses)
                .Select(same =>
                    Entity(
                        Id("tool", same.Key),
                        "SoftwareApplication",
                        same.Key,
                        (
                            "softwareVersion",
                            manifest
                                .Plugins.FirstOrDefault(code =>
                                    code.Name == same.First().Key?.Code.Keys.FirstOrDefault()
                                )
                                ?.Version
                        )
                    )
                ),
            .. manifest.Stages.Select(
                (stage, i) =>
                    Entity(
                        Id("step", stage.Id),
                        "HowToStep",
                        stage.Id,
                        ("position", i),
                        ("workExample", Ref(Id("tool", stage.Uses)))
                    )
            ),
        ];

    private IEnumerable<JsonObject> Actions() =>
        [
            Entity(
                "#organise",
                "OrganizeAction",
                "Pipeline's run of the stages",
                ("instrument", Ref("#engine")),
                ("object", Refs(executed.Select(stage => Id("control", stage.Id)))),
                ("result", Ref("#run"))
            ),
            Entity(
                "#run",
                "CreateAction",
                $"Run {manifest.RunId}",
                ("instrument", Ref(workflow)),
                ("startTime", Time(manifest.Started)),
                ("endTime", manifest.Finished is { } end ? Time(end) : null),
                ("actionStatus", Status(manifest.Status == RunStatus.Succeeded)),
                ("object", Refs(manifest.Inputs.Select(input => Html.Link(CrateLayout.Input(input))))),
                ("result", Refs(manifest.Files.Select(file => InRun(file.Path))))
            ),
            .. executed.SelectMany(stage =>
                new[]
                {
                    Entity(
                        Id("control", stage.Id),
                        "ControlAction",
                        $"Start {stage.Id}",
                        ("instrument", Ref(Id("step", stage.Id))),
                        ("object", Ref(Id("run", stage.Id)))
                    ),
                    Entity(
                        Id("run", stage.Id),
                        "CreateAction",
                        $"{stage.Id}, {RunWords.Lower(stage.Status)}",
                        ("instrument", Ref(Id("tool", stage.Uses))),
                        ("actionStatus", Status(stage.IsFinished)),
                        ("error", stage.IsFinished ? null : string.Join('\n', stage.Errors)),
                        ("object", Refs(Used(stage).Append(Id("settings", stage.Id)))),
                        ("result", Refs(Made(stage)))
                    ),
                    Entity(
                        Id("settings", stage.Id),
                        "PropertyValue",
                        "settings",
                        ("value", stage.Settings.ToJsonString())
                    ),
                }
            ),
        ];

    private IEnumerable<string> Used(StageRecord stage) =>
        lineage
            .Inputs(stage)
            .Select(input => Html.Link(CrateLayout.Input(input)))
            .Concat(
                from need in stage.Needs.Values.SelectMany(needs => needs).Select(Lineage.Split)
                from table in lineage.Find(need.Id)!.Artifacts
                where need.Table is null || need.Table == table.Table
                select InRun(table.Path)
            );
}
