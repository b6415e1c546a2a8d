using System.Text.Json.Serialization;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>How well a rerun matches the original, from best to worst.</summary>
internal enum Agreement
{
    Identical,
    WithinError,
    Different,
}

/// <summary>The verdict on one table of a rerun.</summary>
internal sealed record TableAgreement(string Stage, string Table, Agreement Agreement, string? Note)
{
    /// <summary>Whether it differs only in its Monte Carlo errors or its lists of warnings.</summary>
    [JsonIgnore]
    public bool IsOnlyRevised { get; init; }
}

/// <summary>Something that the record and the rerun give differently.</summary>
/// <param name="Stage">A stage's id, or <see cref="WholeRun"/>.</param>
/// <param name="Part">Such as "answer" or "findings", or a table's name.</param>
/// <param name="IsFault">
/// Whether it means that the run is not reproduced. Otherwise other code may explain it, but nothing confirms that.
/// </param>
internal sealed record Difference(string Stage, string Part, bool IsFault, string Note)
{
    /// <summary>No stage can have this id.</summary>
    public const string WholeRun = "(run)";

    /// <summary>What only the record says.</summary>
    public IReadOnlyList<string> Recorded { get; init; } = [];

    /// <summary>What only the rerun says.</summary>
    public IReadOnlyList<string> Rerun { get; init; } = [];

    public static Difference Fault(string stage, string part, string note) => new(stage, part, IsFault: true, note);

    public static Difference Unconfirmed(string stage, string part, string note) =>
        new(stage, part, IsFault: false, note);
}

/// <summary>All that was found by setting a run beside its rerun.</summary>
/// <param name="NotCompared">What a reader must not take to be checked.</param>
/// <param name="HasApproximateValues">Whether any value, other than an error, agrees only within error.</param>
internal sealed record Judgement(
    IReadOnlyList<TableAgreement> Tables,
    IReadOnlyList<Difference> Differences,
    IReadOnlyList<string> NotCompared,
    bool HasApproximateValues
)
{
    public Agreement Agreement =>
        Differences.Any(difference => difference.IsFault)
            ? Agreement.Different
            : Tables.Select(table => table.Agreement).DefaultIfEmpty(Agreement.Identical).Max();
}
