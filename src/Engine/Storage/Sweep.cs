using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Storage;

/// <summary>Which runs to let go. A run goes only if it meets every rule given, and with none all stay.</summary>
/// <param name="Keep">How many of each pipeline's newest runs stay.</param>
/// <param name="Before">Runs that started since then stay.</param>
internal sealed record Retention(int? Keep, DateTimeOffset? Before);

/// <summary>What <c>gc</c> removes, or would.</summary>
/// <param name="Note">Why stored objects were left alone, if they were.</param>
internal sealed record Sweep(bool Deleted, IReadOnlyList<string> Runs, int Files, long Bytes, string? Note)
{
    public static Sweep Of(Store store, Retention retention, bool deletes)
    {
        if (!Directory.Exists(store.RunsFolder))
            throw new PipelineException(
                LoadedFile.Show(store.Root),
                "this store has no runs. Name another with --store."
            );

        // No run can begin while the gate is held, so none can come to need what is about to go.
        Directory.CreateDirectory(store.WorkFolder);
        using var gate = FileLock.Take(store.GatePath, () => { }, CancellationToken.None);
        var isBusy = Directory
            .EnumerateFiles(store.WorkFolder, "*.lock")
            .Any(path => RunHistory.IsAlive(store, Path.GetFileNameWithoutExtension(path)));
        var history = new RunHistory(store);
        var runs = history.Ids.Select(id => (Id: id, Manifest: history.TryRead(id))).ToList();
        var readable = runs.Where(run => run.Manifest?.RunId == run.Id).Select(run => run.Manifest!).ToList();
        var going = readable
            .GroupBy(run => (run.Pipeline.Name, run.Pipeline.File))
            .SelectMany(same => Expired([.. same], retention, store))
            .Select(run => run.RunId)
            .ToHashSet();
        going.ExceptWith(Baselines(readable, store));

        var note =
            isBusy
                ? "A run is going on, and may need any stored object, so none is removed. Try again when it has ended."
            : runs.Select(run => run.Id).Except(readable.Select(run => run.RunId)).ToList() is { Count: > 0 } unread
                ? $"The manifest of {Words.List(unread)} cannot be read, so its needs are unknown, and no stored object is removed. Restore or remove that run's folder."
            : null;
        var unneeded = note is null ? Unneeded(store, [.. readable.Where(run => !going.Contains(run.RunId))]) : [];
        var files = going.SelectMany(id => Within(store.RunFolder(id))).Concat(unneeded).ToList();
        var sweep = new Sweep(
            deletes,
            [.. going.Order(StringComparer.Ordinal)],
            files.Count,
            files.Sum(file => file.Length),
            note
        );
        if (deletes)
        {
            // Runs go first and whole, so that being stopped midway leaves no run without its objects.
            foreach (var id in going)
                Remove(store, id);
            unneeded.ForEach(file => file.Delete());
        }

        return sweep;
    }

    /// <summary>A pipeline's last success, signed runs and running ones always stay.</summary>
    private static IEnumerable<Manifest> Expired(List<Manifest> newestFirst, Retention retention, Store store) =>
        retention is { Keep: null, Before: null }
            ? []
            : newestFirst
                .Skip(retention.Keep ?? 1)
                .Where(run =>
                    !(run.Started >= retention.Before)
                    && run.Status != RunStatus.Running
                    && !Signatures.Files(store, run.RunId).Any()
                    && !ReferenceEquals(run, newestFirst.Find(other => other.Status == RunStatus.Succeeded))
                );

    /// <summary>The runs that a pipeline's next reassessment will be compared with, whether the scheduler or a person starts it.</summary>
    private static IEnumerable<string> Baselines(List<Manifest> newestFirst, Store store)
    {
        var scheduled = PipelineState.All(store).SelectMany(state => state.Runs).Select(run => run.RunId).ToHashSet();
        return newestFirst
            .Where(run =>
                run is { Reassessment: not null, Pipeline: { Overrides: [], Until: null } } && Predecessors.IsSound(run)
            )
            .DistinctBy(run => (run.Pipeline.Name, run.Pipeline.File, scheduled.Contains(run.RunId)))
            .Select(run => run.RunId);
    }

    private static List<FileInfo> Unneeded(Store store, List<Manifest> kept)
    {
        var objects = kept.SelectMany(run => run.Objects).ToHashSet();
        var keys = kept.SelectMany(run => run.Stages).Select(stage => stage.Key?.Hash).ToHashSet();
        return
        [
            .. Within(store.CacheFolder)
                .Where(file =>
                    Path.GetFileNameWithoutExtension(file.Name) is var key && Hashes.IsHash(key) && !keys.Contains(key)
                ),
            .. Within(store.ObjectsFolder)
                .Where(file =>
                    file.Directory!.Name + file.Name is var hash && Hashes.IsHash(hash) && !objects.Contains(hash)
                ),
        ];
    }

    private static IEnumerable<FileInfo> Within(string folder) =>
        !Directory.Exists(folder)
            ? []
            : new DirectoryInfo(folder).EnumerateFiles(
                "*",
                new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint }
            );

    private static void Remove(Store store, string runId)
    {
        var aside = Path.Combine(store.WorkFolder, $"{runId}.removed");
        Directory.Move(store.RunFolder(runId), aside);
        Directory.Delete(aside, recursive: true);
    }
}
