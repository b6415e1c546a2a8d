using System.Text.Json;
using System.Text.Json.Serialization;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Comparing;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Manifests;

/// <summary>How manifests and cache entries are written. The code is generated, which keeps start-up short.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [
        typeof(LowerCase<RunStatus>),
        typeof(LowerCase<StageStatus>),
        typeof(LowerCase<Severity>),
        typeof(LowerCase<ChangeKind>),
        typeof(LowerCase<Movement>),
    ]
)]
[JsonSerializable(typeof(JobOrder))]
[JsonSerializable(typeof(JobAnswer))]
[JsonSerializable(typeof(PipelineState))]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(FormatProbe))]
[JsonSerializable(typeof(CacheEntry))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    /// <summary>The serialisers are slow to compile, and another core can do it while the pipeline is planned.</summary>
    public static void Prepare() =>
        Task.Run(() =>
            Array.ForEach([typeof(Manifest), typeof(CacheEntry)], type => Default.Options.GetTypeInfo(type))
        );
}

internal sealed class LowerCase<TEnum> : JsonConverter<TEnum>
    where TEnum : struct, Enum
{
    public override TEnum Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Enum.TryParse<TEnum>(reader.GetString(), ignoreCase: true, out var value) ? value : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, TEnum value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString().ToLowerInvariant());
}
