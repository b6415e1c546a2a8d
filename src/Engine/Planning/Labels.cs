namespace Pipeline.Engine.Planning;

/// <summary>The value that an instance has for one setting of a matrix, or for one column of its group.</summary>
internal sealed record Label(string Name, string Value)
{
    public override string ToString() => $"{Name}={Value}";
}

/// <summary>
/// What tells one instance of a stage from another: a value for each setting that a matrix varies, and for each
/// column that defines its group.
/// </summary>
/// <param name="groupColumns">The labels that come from <c>for_each</c>, on this stage or on one before it.</param>
internal sealed class Labels(IReadOnlyList<Label> all, IReadOnlyList<string> groupColumns)
{
    public static Labels None { get; } = new([], []);

    public IReadOnlyList<Label> All => all;

    public IReadOnlyList<string> GroupColumns => groupColumns;

    /// <summary>Whether the instance belongs to a group.</summary>
    public bool IsGroup => groupColumns.Count > 0;

    /// <summary>The group's labels alone, without those of any matrix.</summary>
    public Labels Group => new([.. all.Where(label => groupColumns.Contains(label.Name))], groupColumns);

    /// <summary>The value of a label, or null if there is none of that name.</summary>
    public string? this[string name] => all.FirstOrDefault(label => label.Name == name)?.Value;

    /// <summary>Several values as one text, to serve as the key of a dictionary.</summary>
    public static string Key(IEnumerable<string?> values) => string.Join('\0', values);

    /// <summary>The <see cref="Key"/> of the labels with these names.</summary>
    public string KeyOf(IEnumerable<string> names) => Key(names.Select(name => this[name]));

    /// <summary>Both sets of labels together, or null if they give one name different values.</summary>
    public Labels? Merge(Labels other)
    {
        var merged = new List<Label>(all);
        foreach (var label in other.All)
        {
            var ownValue = this[label.Name];
            if (ownValue is null)
                merged.Add(label);
            else if (ownValue != label.Value)
                return null;
        }

        return new Labels(merged, [.. groupColumns.Union(other.GroupColumns)]);
    }

    public Dictionary<string, string> ToDictionary() => all.ToDictionary(label => label.Name, label => label.Value);

    /// <summary>The labels as they follow a stage's name in an instance's id.</summary>
    public override string ToString() => all.Count == 0 ? "" : "[" + string.Join(',', all) + "]";
}
