using System.Text.Json.Serialization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Reassessing;

/// <summary>What the scheduler remembers of one pipeline file, in the store.</summary>
/// <param name="LastStart">
/// When the last run that came to an end began. However often the pipeline has fallen due since, it is run once.
/// </param>
/// <param name="LastAttempt">
/// Set before a run, so that a pipeline which kills the process goes to the back of the queue.
/// </param>
/// <param name="Error">Why the file could not be run at all.</param>
/// <param name="Webhook">
/// Where its alerts last went, for when the file can no longer be read. This holds no URL.
/// </param>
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
    [property: JsonPropertyOrder(int.MaxValue)] string Seal
)
{
    private const int CurrentFormat = 1;
    private const int MostRuns = 60;

    /// <summary>A state's file is named with this many digits of the hash of the pipeline file's path.</summary>
    private const int FileNameLength = 24;

    /// <summary>Null unless some alerts wait for a webhook to accept them.</summary>
    public Outbox? Outbox { get; init; }

    [JsonIgnore]
    public PastRun? Last => Runs.Count > 0 ? Runs[^1] : null;

    public static string PathOf(Store store, string file)
    {
        var name = Hashes.Of(file)[..FileNameLength];
        return Path.Combine(store.ScheduleFolder, $"{name}.json");
    }

    /// <summary>A file whose state is missing or damaged starts afresh.</summary>
    public static PipelineState Read(Store store, string file) => TryRead(PathOf(store, file)) ?? Fresh(file);

    public static IEnumerable<PipelineState> All(Store store) => Paths(store).Select(TryRead).OfType<PipelineState>();

    /// <summary>Leaves out any state that another program keeps us from reading.</summary>
    public static IEnumerable<PipelineState> AllNotHeld(Store store) =>
        Paths(store).Select(TryReadUnlessHeld).OfType<PipelineState>();

    /// <summary>The state with one more run remembered.</summary>
    public PipelineState After(Manifest run, IReadOnlyList<AlertRule> rules) =>
        this with
        {
            Error = null,
            Runs = [.. Runs.TakeLast(MostRuns - 1).Select(past => past.Superseded()), PastRun.Of(run, rules)],
        };

    /// <summary>With a standing for each run that release 1 recorded, and none of their failed numbers.</summary>
    public PipelineState WithStandings(Store store, IReadOnlyList<AlertRule> rules)
    {
        var history = new RunHistory(store);
        var runs = Runs.Select(past => past.Standing is null ? ReleaseOneRuns.Judge(past, history, rules) : past);
        return this with { Runs = [.. runs] };
    }

    public void Write(Store store)
    {
        using var writer = new StoreWriter(store, DateTimeOffset.UtcNow);
        var bytes = SealedJson.Seal(this with { Seal = SealedJson.Blank }, StoredJson.Default.PipelineState);
        writer.Place(PathOf(store, File), bytes, flush: true);
    }

    private static PipelineState? TryRead(string path) => SealedJson.Read(path, StoredJson.Default.PipelineState);

    private static PipelineState? TryReadUnlessHeld(string path)
    {
        try
        {
            return TryRead(path);
        }
        catch (FileHeldException)
        {
            return null;
        }
    }

    private static string[] Paths(Store store) =>
        Directory.Exists(store.ScheduleFolder) ? Directory.GetFiles(store.ScheduleFolder, "*.json") : [];

    private static PipelineState Fresh(string file) =>
        new(
            CurrentFormat,
            file,
            Name: Path.GetFileNameWithoutExtension(file),
            LastStart: null,
            LastAttempt: null,
            NextDue: null,
            Error: null,
            Webhook: null,
            Runs: [],
            SealedJson.Blank
        );
}
