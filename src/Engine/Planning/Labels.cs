namespace Pipeline.Engine.Planning;

/// <summary>What tells one instance of a stage from another: a value for each setting that a matrix varies, and for each column of a group.</summary>
/// <param name="columns">The labels that are a group's, from <c>for_each</c> on this stage or one before it.</param>
internal sealed class Labels(IReadOnlyList<KeyValuePair<string, string>> pairs, IReadOnlyList<string> columns)
{
    public static Labels None { get; } = new([], []);

    public IReadOnlyList<KeyValuePair<string, string>> Pairs => pairs;

    public IReadOnlyList<string> Columns => columns;

    public bool IsGroup => columns.Count > 0;

    /// <summary>The group's labels alone.</summary>
    public Labels Group => new([.. pairs.Where(pair => columns.Contains(pair.Key))], columns);

    public string? this[string name] => pairs.FirstOrDefault(pair => pair.Key == name).Value;

    /// <summary>Some values as one text, for looking up.</summary>
    public static string Key(IEnumerable<string?> values) => string.Join('\0', values);

    /// <summary>Both sets of labels together, or null if they disagree on one.</summary>
    public Labels? Join(Labels other) =>
        other.Pairs.Any(pair => this[pair.Key] is { } own && own != pair.Value)
            ? null
            : new Labels(
                [.. pairs, .. other.Pairs.Where(pair => this[pair.Key] is null)],
                [.. columns.Union(other.Columns)]
            );

    public override string ToString() =>
        pairs.Count == 0 ? "" : $"[{string.Join(',', pairs.Select(pair => $"{pair.Key}={pair.Value}"))}]";
}
