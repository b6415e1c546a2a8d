using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Settings;

/// <summary>
/// Settings as JSON, with their defaults, in the order of their declaration. Manifests store this form, and cache
/// keys are hashed from it.
/// </summary>
internal static class SettingsJson
{
    /// <param name="describeFile">Gives the text that stands for a file, from its setting's dotted path.</param>
    /// <param name="path">The value's own dotted path, which is empty for the whole record.</param>
    public static JsonNode? From(Type type, object? value, Func<string, string> describeFile, string path = "")
    {
        if (value is null)
            return null;

        return SettingKinds.Of(type) switch
        {
            SettingKind.Flag => (bool)value,
            SettingKind.Integer => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            SettingKind.Number => (double)value,
            SettingKind.Text => (string)value,
            SettingKind.Choice => Member.ChoiceName((Enum)value),
            SettingKind.File => describeFile(path),
            SettingKind.List => FromList(type, (IEnumerable)value, describeFile, path),
            SettingKind.Map => FromMap(type, (IDictionary)value, describeFile, path),
            SettingKind.NumberByName => FromNumberByName((NumberByName)value),
            SettingKind.TextByName => FromTextByName((TextByName)value),
            SettingKind.AnyValue => ((AnyValue)value).ToJson(),
            _ => FromRecord(type, value, describeFile, path),
        };
    }

    /// <summary>A setting's value in a new record, or null if it has none. No file is named by default.</summary>
    public static JsonNode? DefaultOf(Member member, object? defaults) =>
        From(member.Type, member.Property.GetValue(defaults), describeFile: _ => "");

    /// <summary>Each value that is set, by its dotted path. A list of plain values counts as one value.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Flatten(JsonNode? node, string path = "")
    {
        var values = new List<KeyValuePair<string, string>>();
        AddFlattened(values, node, path);
        return values;
    }

    /// <summary>Stored settings as a tree that can be bound again. Every node gets the same position.</summary>
    public static YamlNode ToYaml(JsonNode? node, Position at) =>
        node switch
        {
            null => new YamlScalar(at, "null"),
            JsonArray list => new YamlList(at, [.. list.Select(item => ToYaml(item, at))]),
            JsonObject map => ToYamlMap(map, at),
            _ => new YamlScalar(at, node.ToString(), IsPlain: node.GetValueKind() != JsonValueKind.String),
        };

    /// <summary>A value as a user would write it in YAML.</summary>
    public static string Show(JsonNode? node) =>
        node switch
        {
            null => "null",
            JsonArray list => "[" + string.Join(", ", list.Select(Show)) + "]",
            JsonObject map => ShowMap(map),
            _ => node.ToString(),
        };

    private static JsonArray FromList(Type type, IEnumerable items, Func<string, string> describeFile, string path)
    {
        var elementType = SettingKinds.ElementType(type);
        var json = new JsonArray();
        foreach (var item in items)
        {
            var itemPath = YamlPaths.OfItem(path, json.Count);
            json.Add(From(elementType, item, describeFile, itemPath));
        }

        return json;
    }

    private static JsonObject FromMap(Type type, IDictionary map, Func<string, string> describeFile, string path)
    {
        var elementType = SettingKinds.ElementType(type);
        var json = new JsonObject();
        foreach (string key in map.Keys)
            json.Add(key, From(elementType, map[key], describeFile, YamlPaths.OfKey(path, key)));
        return json;
    }

    private static JsonNode FromNumberByName(NumberByName numbers)
    {
        if (numbers.ForAll is { } number)
            return number;

        var json = new JsonObject();
        foreach (var (name, value) in numbers.ByName)
            json.Add(name, value);
        return json;
    }

    private static JsonNode FromTextByName(TextByName texts)
    {
        if (texts.ForAll is { } text)
            return text;

        var json = new JsonObject();
        foreach (var (name, value) in texts.ByName)
            json.Add(name, value);
        return json;
    }

    private static JsonObject FromRecord(Type type, object record, Func<string, string> describeFile, string path)
    {
        var json = new JsonObject();
        foreach (var member in Member.Of(type))
        {
            var value = member.Property.GetValue(record);
            json.Add(member.Name, From(member.Type, value, describeFile, YamlPaths.OfKey(path, member.Name)));
        }

        return json;
    }

    private static void AddFlattened(List<KeyValuePair<string, string>> values, JsonNode? node, string path)
    {
        if (node is JsonObject map)
        {
            foreach (var (key, value) in map)
                AddFlattened(values, value, YamlPaths.OfKey(path, key));
        }
        else if (node is JsonArray list && list.Any(item => item is JsonObject))
        {
            for (var i = 0; i < list.Count; i++)
                AddFlattened(values, list[i], YamlPaths.OfItem(path, i));
        }
        else if (node is not null)
        {
            values.Add(KeyValuePair.Create(path, Show(node)));
        }
    }

    private static YamlMap ToYamlMap(JsonObject map, Position at)
    {
        var entries = new List<YamlEntry>();
        foreach (var (key, value) in map)
            entries.Add(new YamlEntry(new YamlScalar(at, key), ToYaml(value, at)));
        return new YamlMap(at, entries);
    }

    private static string ShowMap(JsonObject map)
    {
        var entries = new List<string>();
        foreach (var (key, value) in map)
        {
            if (value is not null)
                entries.Add($"{key}: {Show(value)}");
        }

        return "{ " + string.Join(", ", entries) + " }";
    }
}
