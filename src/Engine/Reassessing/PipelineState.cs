using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Reassessing;

/// <summary>What the scheduler remembers of one pipeline file, in the store.</summary>
/// <param name="LastStart">When the last run that came to an end began. Whatever has fallen due since is one run.</param>
/// <param name="LastAttempt">Set before a run, so that one which kills the process goes to the back of the queue.</param>
/// <param name="Error">Why the file could not be run at all.</param>
/// <param name="Webhook">Where its alerts last went, for when the file can no longer be read. This holds no URL.</param>
/// <param name="Runs">Oldest first.</param>
internal sealed record PipelineState(
    int FormatVersion,
    string File,
    string Name,
    DateTimeOffset? LastStart,
    DateTimeOffset? LastAttempt,
    DateTimeOffset? NextDue,
    string? Error,
    Webhook? Webhook,
    IReadOnlyList<PastRun> Runs,
    string Seal
)
{
    private const int MostRuns = 60;

    [System.Text.Json.Serialization.JsonIgnore]
    public PastRun? Last => Runs is [.., var last] ? last : null;

    public static string PathOf(Store store, string file) =>
        Path.Combine(store.ScheduleFolder, $"{Hashes.Of(file)[..24]}.json");

    public static PipelineState Read(Store store, string file) =>
        SealedJson.Read(PathOf(store, file), StoredJson.Default.PipelineState)
        ?? new PipelineState(
            1,
            file,
            Path.GetFileNameWithoutExtension(file),
            null,
            null,
            null,
            null,
            null,
            [],
            SealedJson.Blank
        );

    public static IEnumerable<PipelineState> All(Store store) =>
        !Directory.Exists(store.ScheduleFolder)
            ? []
            : Directory
                .EnumerateFiles(store.ScheduleFolder, "*.json")
                .Select(path => SealedJson.Read(path, StoredJson.Default.PipelineState))
                .OfType<PipelineState>();

    public PipelineState After(Manifest run, IReadOnlyList<AlertRule> rules) =>
        this with
        {
            Error = null,
            Runs = [.. Runs.TakeLast(MostRuns - 1), PastRun.Of(run, rules)],
        };

    public void Write(Store store)
    {
        using var writer = new StoreWriter(store, DateTimeOffset.UtcNow);
        writer.Place(
            PathOf(store, File),
            SealedJson.Seal(this with { Seal = SealedJson.Blank }, StoredJson.Default.PipelineState),
            flush: true
        );
    }
}

/// <param name="Estimates">A few main ones, each named with its stage or instance. Those that alerts watch come first, and then each series' latest.</param>
internal sealed record PastRun(
    string RunId,
    DateTimeOffset Started,
    RunStatus Status,
    int Doubts,
    IReadOnlyList<string> Answer,
    IReadOnlyList<string> Alerts,
    IReadOnlyList<Estimate> Estimates
)
{
    private const int MostEstimates = 9;

    public static PastRun Of(Manifest run, IReadOnlyList<AlertRule> rules)
    {
        var reported = run.Reported;
        var shown = run
            .Stages.Where(stage =>
                stage.Conclusion is { Estimates.Count: > 0 }
                && (reported.Contains(stage) || rules.Any(rule => rule.Stage == stage.Name))
            )
            .Take(100)
            .ToList();
        var isOneStage = shown.TrueForAll(stage => stage.Name == shown[0].Name);
        var estimates =
            from stage in shown
            from series in (stage.Conclusion?.Estimates ?? []).GroupBy(row => row.Parameter.Split('[')[0])
            let row = series.Last()
            orderby !rules.Any(rule => rule.Stage == stage.Name && rule.Watches(row.Parameter))
            select row with
            {
                Parameter = $"{(isOneStage && stage.Labels.Count > 0 ? Label(stage) : stage.Id)}: {row.Parameter}",
            };
        var answer = reported
            .OrderBy(stage => stage.Labels.Count > 0)
            .SelectMany(stage =>
                (stage.Conclusion?.Statements ?? []).Select(statement =>
                    stage.Labels.Count > 0 ? $"({Label(stage)}) {statement}" : statement
                )
            );
        return new PastRun(
            run.RunId,
            run.Started,
            run.Status,
            RunWords.Doubts(run),
            [.. answer.Take(3)],
            [.. (run.Reassessment?.Alerts ?? []).Take(Reassessment.MostListed)],
            [.. estimates.Take(MostEstimates)]
        );

        static string Label(StageRecord stage) => string.Join(", ", stage.Labels.Values);
    }
}
