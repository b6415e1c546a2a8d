namespace Pipeline.Engine.Reassessing;

/// <summary>What a pipeline's rules find in one run. Two rules that find the same thing say it once.</summary>
internal sealed class AlertList
{
    private readonly List<string> raised = [];
    private readonly List<string> stillHolding = [];
    private readonly List<string> limitsPassed = [];

    public IReadOnlyList<string> Raised => [.. raised.Distinct()];

    /// <inheritdoc cref="Reassessment.StillHolding"/>
    public IReadOnlyList<string> StillHolding => [.. stillHolding.Distinct()];

    /// <inheritdoc cref="Reassessment.LimitsPassed"/>
    public IReadOnlyList<string> LimitsPassed => [.. limitsPassed.Distinct()];

    public void Raise(string alert) => raised.Add(alert);

    public void KeepInView(string condition) => stillHolding.Add(condition);

    public void RememberPassed(IEnumerable<string> limits) => limitsPassed.AddRange(limits);
}
