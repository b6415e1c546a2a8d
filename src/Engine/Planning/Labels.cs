namespace Pipeline.Engine.Planning;

/// <summary>What tells one instance of a stage from another: a value for each setting that a matrix varies.</summary>
internal sealed class Labels(IReadOnlyList<KeyValuePair<string, string>> pairs)
{
    public static Labels None { get; } = new([]);

    public IReadOnlyList<KeyValuePair<string, string>> Pairs => pairs;

    public string? this[string setting] => pairs.FirstOrDefault(pair => pair.Key == setting).Value;

    /// <summary>Both sets of labels together, or null if they disagree on a setting.</summary>
    public Labels? Join(Labels other) => other.Pairs.Any(pair => this[pair.Key] is { } own && own != pair.Value)
        ? null
        : new Labels([.. pairs, .. other.Pairs.Where(pair => this[pair.Key] is null)]);

    public override string ToString() => pairs.Count == 0 ? "" : $"[{string.Join(',', pairs.Select(pair => $"{pair.Key}={pair.Value}"))}]";
}
