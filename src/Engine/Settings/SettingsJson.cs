using System.Collections;
using System.Globalization;
using System.Text.Json.Nodes;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Settings;

/// <summary>Settings as JSON, defaults and all, in the order of their declaration.</summary>
internal static class SettingsJson
{
    /// <param name="describeFile">What stands for the file at a setting's path.</param>
    public static JsonNode? From(Type type, object? value, Func<string, string> describeFile, string path = "") =>
        value is null
            ? null
            : SettingKinds.Of(type) switch
            {
                SettingKind.Flag => (bool)value,
                SettingKind.Integer => Convert.ToInt64(value, CultureInfo.InvariantCulture),
                SettingKind.Number => (double)value,
                SettingKind.Text => (string)value,
                SettingKind.Choice => Member.ChoiceName((Enum)value),
                SettingKind.File => describeFile(path),
                SettingKind.List => new JsonArray([
                    .. ((IEnumerable)value)
                        .Cast<object>()
                        .Select(
                            (item, i) =>
                                From(SettingKinds.Element(type), item, describeFile, SettingKinds.Join(path, i + 1))
                        ),
                ]),
                SettingKind.Map => new JsonObject(
                    ((IDictionary)value)
                        .Keys.Cast<string>()
                        .Select(key =>
                            KeyValuePair.Create(
                                key,
                                From(
                                    SettingKinds.Element(type),
                                    ((IDictionary)value)[key],
                                    describeFile,
                                    SettingKinds.Join(path, key)
                                )
                            )
                        )
                ),
                _ => new JsonObject(
                    Member
                        .Of(type)
                        .Select(member =>
                            KeyValuePair.Create(
                                member.Name,
                                From(
                                    member.Type,
                                    member.Property.GetValue(value),
                                    describeFile,
                                    SettingKinds.Join(path, member.Name)
                                )
                            )
                        )
                ),
            };

    /// <summary>Each value that is set, by its dotted path. A list of plain values counts as one.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Flatten(JsonNode? node, string path = "") =>
        node switch
        {
            null => [],
            JsonObject map => map.SelectMany(pair => Flatten(pair.Value, SettingKinds.Join(path, pair.Key))),
            JsonArray list when list.Any(item => item is JsonObject) => list.SelectMany(
                (item, i) => Flatten(item, SettingKinds.Join(path, i + 1))
            ),
            _ => [KeyValuePair.Create(path, Show(node))],
        };

    /// <summary>Stored settings as a tree that can be bound again.</summary>
    public static YamlNode ToYaml(JsonNode? node, Position at) =>
        node switch
        {
            null => new YamlScalar(at, "null"),
            JsonArray list => new YamlList(at, [.. list.Select(item => ToYaml(item, at))]),
            JsonObject map => new YamlMap(
                at,
                [.. map.Select(pair => new YamlEntry(new YamlScalar(at, pair.Key), ToYaml(pair.Value, at)))]
            ),
            _ => new YamlScalar(at, node.ToString(), IsPlain: false),
        };

    /// <summary>A value as a user would write it in YAML.</summary>
    public static string Show(JsonNode? node) =>
        node switch
        {
            null => "null",
            JsonArray list => $"[{string.Join(", ", list.Select(Show))}]",
            JsonObject map =>
                $"{{ {string.Join(", ", map.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}: {Show(pair.Value)}"))} }}",
            _ => node.ToString(),
        };
}
