using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;

namespace Pipeline.Engine.Crates;

/// <summary>The ids by which a crate's entities refer to each other. A file's id is its path in the archive.</summary>
internal static class EntityIds
{
    public const string Root = "./";
    public const string Language = "#language";
    public const string Engine = "#engine";
    public const string Organise = "#organise";
    public const string Run = "#run";

    public static string File(string pathInArchive) => RelativeUrl.Of(pathInArchive);

    public static string Workflow(PipelineRecord pipeline) => File(CrateLayout.Pipeline(pipeline));

    public static string Input(InputRecord input) => File(CrateLayout.Input(input));

    public static string Output(string pathInRun) => File(CrateLayout.Run + pathInRun);

    /// <summary>The kind of stage that a stage uses.</summary>
    public static string Tool(StageRecord stage) => Local("tool", stage.Uses);

    /// <summary>A stage as the pipeline plans it.</summary>
    public static string Step(StageRecord stage) => Local("step", stage.Id);

    /// <summary>The engine's starting of a stage.</summary>
    public static string Control(StageRecord stage) => Local("control", stage.Id);

    /// <summary>A stage's work in this run.</summary>
    public static string StageRun(StageRecord stage) => Local("run", stage.Id);

    public static string Settings(StageRecord stage) => Local("settings", stage.Id);

    private static string Local(string kind, string name) => $"#{kind}/{Uri.EscapeDataString(name)}";
}
