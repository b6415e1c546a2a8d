using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Pipeline.Engine.Yaml;

/// <summary>Gives types to YAML that no setting's own type explains, as when it is handed on to a script.</summary>
internal static partial class YamlValues
{
    public static JsonNode? ToJson(YamlNode node) =>
        node switch
        {
            { IsNull: true } => null,
            YamlList list => new JsonArray([.. list.Items.Select(ToJson)]),
            YamlMap map => ToJsonObject(map),
            _ => ToJsonValue((YamlScalar)node),
        };

    private static JsonObject ToJsonObject(YamlMap map)
    {
        var json = new JsonObject();
        foreach (var entry in map.Entries)
            json.Add(entry.Name, ToJson(entry.Value));
        return json;
    }

    /// <summary>Whatever is in quotes is text. So is a code with a leading zero, such as the tag code 051234.</summary>
    private static JsonNode ToJsonValue(YamlScalar scalar)
    {
        var text = scalar.Text;
        if (!scalar.IsPlain)
            return text;
        if (bool.TryParse(text, out var flag))
            return flag;
        if (!Number().IsMatch(text))
            return text;

        // A long whole number keeps all its digits, which a double might not.
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
            return whole;

        var number = double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? number : text;
    }

    [GeneratedRegex(@"\A[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();
}
