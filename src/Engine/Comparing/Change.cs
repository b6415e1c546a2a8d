using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Comparing;

internal enum ChangeKind
{
    Code,
    Stages,
    Data,
    Setting,
    Seed,
}

/// <summary>One way in which a run was set up differently from another.</summary>
/// <param name="Details">For data, the rows.</param>
internal sealed record Change(ChangeKind Kind, string Summary, IReadOnlyList<string> Details);

/// <param name="Apply">Makes this change alone to a manifest's set-up. Null for code, which cannot be swapped, and for a declared source, which moves nothing.</param>
internal sealed record Edit(Change Change, Func<Manifest, Manifest>? Apply);
