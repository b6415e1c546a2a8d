using System.Globalization;
using System.Text.Json.Nodes;

namespace Pipeline.Engine.Crates;

/// <summary>One thing that a crate's metadata describes, as a JSON-LD object.</summary>
internal sealed class Entity(string id, JsonNode type, string name)
{
    public JsonObject Json { get; } =
        new()
        {
            ["@id"] = id,
            ["@type"] = type,
            ["name"] = name,
        };

    /// <summary>A property. One that is set to null or to an empty list is left out.</summary>
    public JsonNode? this[string property]
    {
        get => Json[property];
        set
        {
            if (value is not (null or JsonArray { Count: 0 }))
                Json[property] = value;
        }
    }

    public static JsonObject Reference(string id) => new() { ["@id"] = id };

    public static JsonArray References(IEnumerable<string> ids) => new([.. ids.Distinct().Select(Reference)]);

    /// <summary>A time in ISO 8601, to the second.</summary>
    public static string? Time(DateTimeOffset? time) =>
        time?.ToString("yyyy-MM-dd'T'HH:mm:ssK", CultureInfo.InvariantCulture);
}
