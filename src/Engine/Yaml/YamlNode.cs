namespace Pipeline.Engine.Yaml;

/// <summary>A pipeline file or a command-line argument.</summary>
/// <param name="Folder">What relative paths in it are relative to.</param>
internal sealed record YamlSource(string Name, string Folder, bool IsArgument = false);

internal sealed record Position(YamlSource Source, int Line, int Column)
{
    public override string ToString() => Source.IsArgument ? Source.Name : $"{Source.Name}:{Line}:{Column}";
}

internal abstract record YamlNode(Position At)
{
    public bool IsNull => this is YamlScalar { IsPlain: true, Text: "" or "~" or "null" or "Null" or "NULL" };

    /// <summary>What the user wrote, for messages.</summary>
    public string Described =>
        this switch
        {
            _ when IsNull => "nothing",
            YamlScalar scalar => Sdk.Text.Words.Quote(scalar.Text),
            YamlList => "a list",
            _ => "names with values",
        };
}

/// <summary>Text with no type of its own. The setting that receives it decides what it means.</summary>
internal sealed record YamlScalar(Position At, string Text, bool IsPlain = true) : YamlNode(At);

internal sealed record YamlList(Position At, IReadOnlyList<YamlNode> Items) : YamlNode(At);

internal sealed record YamlEntry(YamlScalar Key, YamlNode Value)
{
    public string Name => Key.Text;
}

internal sealed record YamlMap(Position At, IReadOnlyList<YamlEntry> Entries) : YamlNode(At)
{
    public YamlNode? this[string key] => Entries.FirstOrDefault(entry => entry.Name == key)?.Value;

    public YamlMap With(YamlEntry entry) =>
        this with
        {
            Entries = [.. Entries.Where(other => other.Name != entry.Name), entry],
        };
}
