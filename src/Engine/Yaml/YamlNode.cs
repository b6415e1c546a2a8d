using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Yaml;

/// <summary>A scalar, a list or a map, with the place where the user wrote it.</summary>
internal abstract record YamlNode(Position At)
{
    /// <summary>Whether this is one of YAML's spellings of null. In quotes they are ordinary text.</summary>
    public bool IsNull => this is YamlScalar { IsPlain: true, Text: "" or "~" or "null" or "Null" or "NULL" };

    /// <summary>What the user wrote, in words that fit into a message.</summary>
    public string Described =>
        this switch
        {
            { IsNull: true } => "nothing",
            YamlScalar scalar => Words.Quote(scalar.Text),
            YamlList => "a list",
            _ => "names with values",
        };
}

/// <summary>Text with no type of its own. The setting that receives it decides what it means.</summary>
/// <param name="IsPlain">Whether it was written without quotes, and not as a block.</param>
internal sealed record YamlScalar(Position At, string Text, bool IsPlain = true) : YamlNode(At);

/// <summary>Values in order, which YAML calls a sequence.</summary>
internal sealed record YamlList(Position At, IReadOnlyList<YamlNode> Items) : YamlNode(At);

/// <summary>One key of a map, with its value.</summary>
internal sealed record YamlEntry(YamlScalar Key, YamlNode Value)
{
    public string Name => Key.Text;
}

/// <summary>Values by name, in the order written. No name occurs twice.</summary>
internal sealed record YamlMap(Position At, IReadOnlyList<YamlEntry> Entries) : YamlNode(At)
{
    /// <summary>The value of a key, or null if the map lacks the key.</summary>
    public YamlNode? this[string key] => Entries.FirstOrDefault(entry => entry.Name == key)?.Value;

    public static YamlMap Empty(Position at) => new(at, []);

    /// <summary>A copy that ends with this entry, and has no other of the same name.</summary>
    public YamlMap With(YamlEntry entry) => new(At, [.. Entries.Where(other => other.Name != entry.Name), entry]);

    /// <summary>A copy with only the entries that pass a test.</summary>
    public YamlMap Keeping(Func<YamlEntry, bool> test) => new(At, [.. Entries.Where(test)]);
}
