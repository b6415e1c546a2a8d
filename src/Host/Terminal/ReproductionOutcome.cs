using System.Text.Json.Serialization;
using Pipeline.Engine.Comparing.Reproducing;

namespace Pipeline.Host.Terminal;

/// <summary>What <c>reproduce</c> reports. The command prints this record as its JSON.</summary>
/// <param name="IsWhole">False for an interrupted run, which is repeated only as far as it went.</param>
/// <param name="RerunId">Null unless the rerun was kept.</param>
/// <param name="Code">How the code here differs from the original run's.</param>
internal sealed record ReproductionOutcome(
    string RunId,
    bool IsWhole,
    string? RerunId,
    IReadOnlyList<string> Code,
    [property: JsonIgnore] Judgement Judgement
)
{
    public IReadOnlyList<ScriptVerdict> Scripts { get; init; } = [];

    public Agreement Agreement => Judgement.Agreement;

    /// <summary>Whether the whole run was repeated, and no table, answer, finding or status differs at all.</summary>
    public bool IsConfirmed => IsWhole && Agreement == Agreement.Identical && Differences.Count == 0;

    /// <summary>Each fault has a row here too, as in release 1, whose scripts look for no other list.</summary>
    public IEnumerable<TableAgreement> Tables =>
        Judgement.Tables.Concat(Differences.Where(difference => difference.IsFault).Select(AsRow));

    public IReadOnlyList<Difference> Differences => Judgement.Differences;

    public IReadOnlyList<string> NotCompared => Judgement.NotCompared;

    private static TableAgreement AsRow(Difference fault) =>
        new(fault.Stage, $"({fault.Part})", Agreement.Different, fault.Note);
}
