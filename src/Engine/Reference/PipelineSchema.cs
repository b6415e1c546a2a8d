using System.Text.Json.Nodes;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Reference;

/// <summary>A JSON Schema (draft 7, which editors know best) for pipeline files, from the stages' own declarations.</summary>
internal static class PipelineSchema
{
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
            ["propertyNames"] = new JsonObject { ["pattern"] = "^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$" },
            ["additionalProperties"] = ForStages(catalog),
        };
        schema["definitions"] = new JsonObject { ["prior"] = ForRecord(typeof(Prior)) };
        return schema;
    }

    private static JsonObject ForStages(StageCatalog catalog)
    {
        var stage = Closed(
            new JsonObject
            {
                ["uses"] = new JsonObject { ["enum"] = Texts(catalog.All.Select(kind => kind.Info.Name)) },
                ["needs"] = Typed("object", "For each port, a stage or stage.table."),
                ["with"] = Typed("object", "The stage's settings."),
                ["matrix"] = Typed(
                    "object",
                    "For each setting to vary, its values. The stage gets an instance for each."
                ),
                ["for_each"] = Typed(
                    new JsonArray("string", "array"),
                    "Columns of its input. The stage gets an instance for each group of rows."
                ),
                ["resources"] = ForRecord(typeof(Resources)),
            },
            ["uses"]
        );
        stage["allOf"] = new JsonArray([.. catalog.All.Select(ForStage)]);
        return stage;
    }

    private static JsonObject ForStage(StageKind kind)
    {
        var ports = new JsonObject(
            kind.Info.Inputs.Select(port =>
                KeyValuePair.Create(
                    port.Name,
                    (JsonNode?)Typed(port.Gathers ? new JsonArray("string", "array") : "string", port.Description)
                )
            )
        );

        // A matrix or --set may supply a required setting, so 'validate' checks those and the schema does not.
        var settings = ForRecord(kind.Stage.SettingsType);
        settings.Remove("required");
        return new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["properties"] = new JsonObject { ["uses"] = new JsonObject { ["const"] = kind.Info.Name } },
            },
            ["then"] = new JsonObject
            {
                ["description"] = kind.Info.Description,
                ["properties"] = new JsonObject
                {
                    ["needs"] = Closed(
                        ports,
                        kind.Info.Inputs.Where(port => !port.IsOptional).Select(port => port.Name)
                    ),
                    ["with"] = settings,
                },
            },
        };
    }

    private static JsonObject ForRecord(Type type)
    {
        var defaults = Activator.CreateInstance(type);
        var properties = new JsonObject();
        foreach (var member in Member.Of(type))
        {
            var schema = ForValue(member.Type, member.Limits);
            if (member.IsNullable)
                schema = new JsonObject { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) };
            schema["description"] = member.Description;
            if (
                !member.IsRequired
                && SettingsJson.From(member.Type, member.Property.GetValue(defaults), _ => "") is { } value
            )
                schema["default"] = value;
            properties[member.Name] = schema;
        }

        return Closed(properties, Member.Of(type).Where(member => member.IsRequired).Select(member => member.Name));
    }

    private static JsonObject ForValue(Type type, LimitsAttribute? limits) =>
        SettingKinds.Of(type) switch
        {
            SettingKind.Flag => new JsonObject { ["type"] = "boolean" },
            SettingKind.Integer => ForNumber("integer", limits),
            SettingKind.Number => ForNumber("number", limits),
            SettingKind.Text => new JsonObject { ["type"] = new JsonArray("string", "number") },
            SettingKind.File => new JsonObject { ["type"] = "string" },
            SettingKind.Choice => new JsonObject { ["enum"] = Texts(Member.Choices(type).Keys) },
            SettingKind.List => ForList(SettingKinds.Element(type), limits),
            SettingKind.Map => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = ForValue(SettingKinds.Element(type), limits),
            },
            _ when type == typeof(Prior) => new JsonObject
            {
                ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = "#/definitions/prior" }),
            },
            _ => ForRecord(type),
        };

    /// <summary>One plain value may stand for a list of one.</summary>
    private static JsonObject ForList(Type element, LimitsAttribute? limits)
    {
        var list = new JsonObject { ["type"] = "array", ["items"] = ForValue(element, limits) };
        return SettingKinds.Of(element) == SettingKind.Record
            ? list
            : new JsonObject { ["anyOf"] = new JsonArray(list, ForValue(element, limits)) };
    }

    private static JsonObject ForNumber(string type, LimitsAttribute? limits)
    {
        limits ??= new LimitsAttribute();
        var schema = new JsonObject { ["type"] = type };
        (string Keyword, double Value)[] bounds =
        [
            ("minimum", limits.AtLeast),
            ("exclusiveMinimum", limits.Above),
            ("maximum", limits.AtMost),
            ("exclusiveMaximum", limits.Below),
        ];
        foreach (var (keyword, value) in bounds.Where(bound => !double.IsNaN(bound.Value)))
            schema[keyword] = value;
        return schema;
    }

    private static JsonObject Closed(JsonObject properties, IEnumerable<string> required) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = Texts(required),
            ["additionalProperties"] = false,
        };

    private static JsonObject Typed(JsonNode type, string description) =>
        new() { ["type"] = type, ["description"] = description };

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);
}
