using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed class ShowCommand : PipelineCommand
{
    private readonly Argument<string> run = RunArgument();
    private readonly Argument<string?> target = new("STAGE[.TABLE]")
    {
        Description = "A table. A stage alone means its main one.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> format = new("--format")
    {
        Description = "csv and json give every row and digit.",
        DefaultValueFactory = _ => "table",
    };

    public ShowCommand()
        : base("show", "Show a run's stages and estimates, or one of its tables.")
    {
        Add(run);
        Add(target);
        Add(format.AcceptOnlyFromAmong("table", "csv", "json"));
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var store = Store(arguments);
        var history = new RunHistory(store);
        var runId = history.Resolve(arguments.GetRequiredValue(run));
        var manifest = history.Read(runId);
        var form = WantsJson(arguments) ? "json" : arguments.GetRequiredValue(format);
        if (arguments.GetValue(target) is { } name)
        {
            var (stage, artifact) = Find(manifest, name);
            TableView.Print(store.ReadTable(artifact.Sha256), form);
            if (form == "table")
                RunSummary.PrintFindings([.. stage.Findings.Select(finding => new StageFinding(stage.Id, finding))]);
        }
        else if (form == "json")
        {
            Screen.Bytes(File.ReadAllBytes(store.ManifestPath(runId)));
        }
        else
        {
            TableView.Print(Sdk.Tables.Table.From(manifest.Stages.Select(Row)), form);
            if (form == "table")
                RunSummary.Print(manifest, store);
        }

        return ExitCode.Done;
    }

    private static StageRow Row(StageRecord stage) =>
        new(
            stage.Id,
            stage.Uses,
            stage.Status,
            stage.Seconds,
            stage.IsFinished ? string.Join(", ", stage.Artifacts.Select(artifact => artifact.Table)) : null
        );

    private static (StageRecord Stage, ArtifactRecord Artifact) Find(Manifest manifest, string name)
    {
        var (id, named) = Lineage.Split(name);
        var stage = new Lineage(manifest).Named(id);
        if (stage.Artifacts.Count == 0)
            throw new PipelineException(
                name,
                $"stage '{id}' left no tables in run {manifest.RunId}. {string.Join(' ', stage.Errors)}".TrimEnd()
            );

        var table = named ?? stage.Artifacts[0].Table;
        return (
            stage,
            stage.Artifacts.FirstOrDefault(artifact => artifact.Table == table)
                ?? throw new PipelineException(
                    name,
                    $"stage '{id}' has no table {Words.Quote(table)}. {Words.Suggest(table, stage.Artifacts.Select(artifact => artifact.Table))}"
                )
        );
    }

    private sealed record StageRow(string Stage, string Uses, StageStatus Status, double Seconds, string? Tables);
}
