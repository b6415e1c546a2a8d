using System.Globalization;
using System.Runtime.InteropServices;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Manifests;

internal static class ManifestBuilder
{
    /// <summary>The manifest of a run that has done nothing yet. It stands if the process is killed.</summary>
    public static Manifest Opening(Plan plan, string runId, DateTimeOffset started, CodeRecord program, int threads) =>
        new(
            Manifest.CurrentFormat,
            runId,
            RunStatus.Running,
            ExitCode: null,
            started,
            Finished: null,
            ResultHash: null,
            ReportSha256: null,
            new PipelineRecord(
                plan.Name,
                plan.Header.Description,
                plan.Source.FullPath,
                plan.Source.Sha256,
                GitCommit.Around(plan.Source.FullPath),
                plan.Seed,
                plan.Request.Overrides,
                plan.Request.Until,
                plan.Header.Report
            ),
            program,
            [.. plan.Stages.Select(stage => stage.Kind.Code).DistinctBy(code => code.Name)],
            new MachineRecord(
                RuntimeInformation.FrameworkDescription,
                RuntimeInformation.OSDescription,
                RuntimeInformation.ProcessArchitecture.ToString(),
                threads
            ),
            [
                .. plan.Stages.SelectMany(stage =>
                    stage.Files.Select(file => new InputRecord(
                        stage.Id,
                        file.Key,
                        file.Value.FullPath,
                        file.Value.Content.Length,
                        file.Value.Sha256
                    ))
                ),
            ],
            [
                .. plan.Stages.Select(stage =>
                    Record(StageOutcome.Skipped(stage, "The run has not recorded this stage's end."))
                ),
            ],
            Reassessment: null,
            SealedJson.Blank
        );

    public static Manifest Closing(
        Manifest opening,
        IEnumerable<StageOutcome> outcomes,
        ExitCode exitCode,
        DateTimeOffset finished
    )
    {
        var stages = outcomes.Select(Record).ToList();
        return opening with
        {
            Status = exitCode switch
            {
                ExitCode.Done => RunStatus.Succeeded,
                ExitCode.Interrupted => RunStatus.Interrupted,
                _ => RunStatus.Failed,
            },
            ExitCode = (int)exitCode,
            Finished = finished,
            ResultHash =
                exitCode != ExitCode.Interrupted
                && stages.All(stage => stage.IsFinished || stage.ForEach.Count > 0)
                && stages.Exists(stage => stage.IsFinished)
                    ? Manifest.ResultHashOf(stages)
                    : null,
            Stages = stages,
        };
    }

    public static string ArtifactPath(PlannedStage stage, string table) =>
        $"{StoredNames.Folder(stage.Id)}/{table}.parquet";

    public static string FigurePath(PlannedStage stage, string figure) =>
        $"{StoredNames.Folder(stage.Id)}/{figure}.svg";

    public static string? SeedText(PlannedStage stage) =>
        stage.Seed?.Value.ToString("x16", CultureInfo.InvariantCulture);

    private static StageRecord Record(StageOutcome outcome)
    {
        var stage = outcome.Stage;
        var result = outcome.Finished?.Result;
        return new StageRecord(
            stage.Id,
            stage.Labels.Pairs.ToDictionary(),
            stage.Labels.Columns,
            stage.Kind.Info.Name,
            outcome.Status,
            Math.Round(outcome.Seconds, 3),
            stage
                .Connections.GroupBy(connection => connection.Port.Name)
                .ToDictionary(port => port.Key, port => port.Select(c => c.ToString()).ToArray()),
            stage.ResolvedSettings,
            (result?.Tables ?? [])
                .SelectMany(table => table.Origin?.Detected ?? new Dictionary<string, string>())
                .DistinctBy(pair => pair.Key)
                .ToDictionary(),
            SeedText(stage),
            outcome.Key,
            outcome.Errors,
            outcome.Findings,
            result?.Conclusion,
            [
                .. (result?.Tables ?? []).Select(table => new ArtifactRecord(
                    table.Name,
                    ArtifactPath(stage, table.Name),
                    table.Rows,
                    table.Sha256,
                    table.ContentHash
                )),
            ],
            [
                .. (result?.Figures ?? []).Select(figure => new FigureRecord(
                    figure.Caption,
                    FigurePath(stage, figure.Name),
                    figure.Sha256
                )),
            ],
            Jobs: []
        );
    }
}
