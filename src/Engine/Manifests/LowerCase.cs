using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pipeline.Engine.Manifests;

/// <summary>Stores the value of an enum in JSON as its name in lower case.</summary>
internal sealed class LowerCase<TEnum> : JsonConverter<TEnum>
    where TEnum : struct, Enum
{
    public override TEnum Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (!Enum.TryParse<TEnum>(reader.GetString(), ignoreCase: true, out var value))
            throw new JsonException();
        return value;
    }

    public override void Write(Utf8JsonWriter writer, TEnum value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString().ToLowerInvariant());
}
