using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pipeline.Sdk.Settings;

/// <summary>
/// The type of a setting that is only handed on to another program. It is a number, a flag, text, nothing, or a list
/// or map of those, according to how the user wrote it.
/// </summary>
internal sealed class AnyValue(JsonNode? json)
{
    public JsonValueKind Kind => json?.GetValueKind() ?? JsonValueKind.Null;

    /// <summary>A copy, since a node can belong to only one document.</summary>
    public JsonNode? ToJson() => json?.DeepClone();

    /// <summary>Text without its quotation marks, or anything else as JSON.</summary>
    public override string ToString() => json?.ToString() ?? "null";
}
