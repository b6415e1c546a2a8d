namespace Pipeline.Engine.Storage;

/// <summary>Which runs to remove. A run goes only if it meets every rule given. With no rule, all stay.</summary>
/// <param name="Keep">How many of each pipeline's newest runs stay.</param>
/// <param name="Before">Runs that started at this time or later stay.</param>
internal sealed record Retention(int? Keep, DateTimeOffset? Before);

/// <summary>What <c>gc</c> removed, or would remove. The command prints this record as its JSON.</summary>
/// <param name="Runs">The ids of the runs that go.</param>
/// <param name="Files">The number of files that go, in those runs, the cache and the objects.</param>
/// <param name="Note">Why stored objects were left alone, if they were.</param>
/// <param name="Warning">What the user must beware of, if anything.</param>
/// <param name="Left">The runs' folders and the files that were to go, and could not be removed.</param>
internal sealed record Sweep(
    bool Deleted,
    IReadOnlyList<string> Runs,
    int Files,
    long Bytes,
    string? Note,
    string? Warning,
    IReadOnlyList<string> Left
)
{
    /// <param name="deletes">Whether to remove anything, or only to say what would go.</param>
    public static Sweep Of(Store store, Retention retention, bool deletes) =>
        new Sweeper(store, retention).Run(deletes);
}
