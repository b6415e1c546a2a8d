using System.Text.Json.Nodes;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Reference;

/// <summary>
/// Makes a JSON Schema for pipeline files from the stages' own declarations. It follows draft 7, which is the one that
/// editors know best.
/// </summary>
internal static class PipelineSchema
{
    /// <summary>The characters and lengths that <see cref="Storage.StoredNames"/> allows in a name.</summary>
    private const string StageNamePattern = "^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$";

    public static JsonObject Of(StageCatalog catalog)
    {
        var schema = ForRecord(typeof(PipelineHeader));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Pipeline");
        schema["required"] = new JsonArray("stages");
        schema["properties"]!["stages"] = new JsonObject
        {
            ["type"] = "object",
            ["minProperties"] = 1,
            ["propertyNames"] = new JsonObject { ["pattern"] = StageNamePattern },
            ["additionalProperties"] = ForAnyStage(catalog),
        };

        // Many settings are priors, so a prior is defined once and referred to.
        schema["definitions"] = new JsonObject { ["prior"] = ForRecord(typeof(Prior)) };
        return schema;
    }

    /// <summary>The keys that every stage has, and then the rules for each thing that it may use.</summary>
    private static JsonObject ForAnyStage(StageCatalog catalog)
    {
        var keys = new JsonObject
        {
            ["uses"] = OneOfTexts(catalog.All.Select(kind => kind.Info.Name)),
            ["needs"] = Described("object", "For each port, a stage or stage.table."),
            ["with"] = Described("object", "The stage's settings."),
            ["matrix"] = Described(
                "object",
                "For each setting to vary, its values. The stage gets an instance for each."
            ),
            ["for_each"] = Described(
                TextOrList(),
                "Columns of its input. The stage gets an instance for each group of rows."
            ),
            ["resources"] = ForRecord(typeof(Resources)),
        };
        var schema = ObjectWithOnly(keys, required: ["uses"]);
        schema["allOf"] = new JsonArray([.. catalog.All.Select(ForStageThatUses)]);
        return schema;
    }

    private static JsonObject ForStageThatUses(StageKind kind)
    {
        var usesThisKind = new JsonObject { ["uses"] = new JsonObject { ["const"] = kind.Info.Name } };

        // A matrix or --set may supply a required setting, so 'validate' checks for those and the schema does not.
        var settings = ForRecord(kind.Stage.SettingsType);
        settings.Remove("required");
        var ports = kind.Info.IsOpen ? ForMap(typeof(string), limits: null) : ForPorts(kind.Info.Inputs);
        var keys = new JsonObject { ["needs"] = ports, ["with"] = settings };
        return new JsonObject
        {
            ["if"] = new JsonObject { ["properties"] = usesThisKind },
            ["then"] = new JsonObject { ["description"] = kind.Info.Description, ["properties"] = keys },
        };
    }

    private static JsonObject ForPorts(IReadOnlyList<Port> ports)
    {
        var properties = new JsonObject();
        foreach (var port in ports)
        {
            JsonNode type = port.Gathers ? TextOrList() : "string";
            properties.Add(port.Name, Described(type, port.Description));
        }

        var required = ports.Where(port => !port.IsOptional).Select(port => port.Name);
        return ObjectWithOnly(properties, required);
    }

    private static JsonObject ForRecord(Type type)
    {
        var defaults = Activator.CreateInstance(type);
        var members = Member.Of(type);
        var properties = new JsonObject();
        foreach (var member in members)
            properties[member.Name] = ForMember(member, defaults);

        var required = members.Where(member => member.IsRequired).Select(member => member.Name);
        return ObjectWithOnly(properties, required);
    }

    private static JsonObject ForMember(Member member, object? defaults)
    {
        var schema = ForValue(member.Type, member.Limits);
        if (member.IsNullable)
            schema = Either(schema, OfType("null"));
        schema["description"] = member.Description;

        var defaultValue = member.IsRequired ? null : SettingsJson.DefaultOf(member, defaults);
        if (defaultValue is not null)
            schema["default"] = defaultValue;
        return schema;
    }

    private static JsonObject ForValue(Type type, LimitsAttribute? limits) =>
        SettingKinds.Of(type) switch
        {
            SettingKind.Flag => OfType("boolean"),
            SettingKind.Integer => ForNumber("integer", limits),
            SettingKind.Number => ForNumber("number", limits),
            SettingKind.Text => OfType(new JsonArray("string", "number")),
            SettingKind.File => OfType("string"),
            SettingKind.Choice => OneOfTexts(Member.Choices(type).Keys),
            SettingKind.List => ForList(SettingKinds.ElementType(type), limits),
            SettingKind.Map => ForMap(SettingKinds.ElementType(type), limits),
            SettingKind.NumberByName => ForNumberByName(limits),
            SettingKind.TextByName => Either(ForValue(typeof(string), limits), ForMap(typeof(string), limits)),
            SettingKind.AnyValue => [],
            SettingKind.Record when type == typeof(Prior) => ForPrior(),
            _ => ForRecord(type),
        };

    private static JsonObject ForNumberByName(LimitsAttribute? limits) =>
        Either(ForNumber("number", limits), ForMap(typeof(double), limits));

    private static JsonObject ForNumber(string type, LimitsAttribute? limits)
    {
        var schema = OfType(type);
        if (limits is null)
            return schema;

        AddBound("minimum", limits.AtLeast);
        AddBound("exclusiveMinimum", limits.Above);
        AddBound("maximum", limits.AtMost);
        AddBound("exclusiveMaximum", limits.Below);
        return schema;

        void AddBound(string keyword, double bound)
        {
            // A bound that is not set is NaN.
            if (!double.IsNaN(bound))
                schema[keyword] = bound;
        }
    }

    private static JsonObject ForList(Type elementType, LimitsAttribute? limits)
    {
        var list = new JsonObject { ["type"] = "array", ["items"] = ForValue(elementType, limits) };
        if (SettingKinds.Of(elementType) == SettingKind.Record)
            return list;

        // One plain value may stand for a list of one.
        return Either(list, ForValue(elementType, limits));
    }

    private static JsonObject ForMap(Type elementType, LimitsAttribute? limits) =>
        new() { ["type"] = "object", ["additionalProperties"] = ForValue(elementType, limits) };

    /// <summary>Draft 7 ignores a description or a default beside a reference, so the reference is wrapped.</summary>
    private static JsonObject ForPrior() =>
        new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = "#/definitions/prior" }) };

    private static JsonObject ObjectWithOnly(JsonObject properties, IEnumerable<string> required) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = Texts(required),
            ["additionalProperties"] = false,
        };

    private static JsonObject OfType(JsonNode type) => new() { ["type"] = type };

    private static JsonObject Described(JsonNode type, string description) =>
        new() { ["type"] = type, ["description"] = description };

    private static JsonObject Either(JsonObject first, JsonObject second) =>
        new() { ["anyOf"] = new JsonArray(first, second) };

    private static JsonObject OneOfTexts(IEnumerable<string> texts) => new() { ["enum"] = Texts(texts) };

    private static JsonArray TextOrList() => new("string", "array");

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);
}
