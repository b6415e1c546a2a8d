using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Comparing;

/// <summary>The part of a run's set-up that a change is to.</summary>
internal enum ChangeKind
{
    Code,
    Stages,
    Data,
    Setting,
    Seed,
}

/// <summary>One way in which a run was set up differently from another.</summary>
/// <param name="Details">The rows of data, or the stages, that changed.</param>
internal sealed record Change(ChangeKind Kind, string Summary, IReadOnlyList<string> Details);

/// <summary>A change, with the means to make it.</summary>
/// <param name="Apply">
/// Makes this change alone to a manifest's set-up. Null for code, which cannot be swapped, and for a file's declared
/// source, which moves no estimate.
/// </param>
internal sealed record Edit(Change Change, Func<Manifest, Manifest>? Apply);
