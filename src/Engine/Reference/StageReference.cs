using System.ComponentModel;
using System.Reflection;
using System.Text.Json.Nodes;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Reference;

/// <summary>A setting or a column, in words.</summary>
/// <param name="Default">"required", "optional", or the value that a setting has if it is not set.</param>
internal sealed record FieldReference(string Name, string Type, string Default, string Description);

internal sealed record PortReference(
    string Name,
    string Takes,
    bool Optional,
    string Description,
    IReadOnlyList<FieldReference> Columns
);

/// <summary>A stage's manual entry, from its own declarations.</summary>
internal sealed record StageReference(
    string Name,
    string Plugin,
    string Description,
    IReadOnlyList<PortReference> Ports,
    IReadOnlyList<FieldReference> Settings,
    IReadOnlyList<Output> Tables
)
{
    public static StageReference Of(StageKind kind) =>
        new(
            kind.Info.Name,
            kind.Code.Name,
            kind.Info.Description,
            [
                .. kind.Info.Inputs.Select(port => new PortReference(
                    port.Name,
                    port.Gathers ? "stages"
                        : port.Contract is null ? "table"
                        : "model",
                    port.IsOptional,
                    port.Description,
                    Columns(port.RowType)
                )),
            ],
            [.. Fields(kind.Stage.SettingsType, null, "")],
            kind.Info.Outputs
        );

    private static FieldReference[] Columns(Type? row) =>
        row is null
            ? []
            :
            [
                .. Member
                    .Of(row)
                    .Select(column => new FieldReference(
                        column.Name,
                        TypeOf(column),
                        column.IsRequired ? "required" : "optional",
                        column.Description
                    )),
            ];

    private static IEnumerable<FieldReference> Fields(Type type, object? defaults, string path)
    {
        defaults ??= Activator.CreateInstance(type);
        foreach (var member in Member.Of(type))
        {
            var name = SettingKinds.Join(path, member.Name);
            var value = member.Property.GetValue(defaults);
            var (nested, suffix) = SettingKinds.Of(member.Type) switch
            {
                SettingKind.List => (SettingKinds.Element(member.Type), ".N"),
                SettingKind.Map => (SettingKinds.Element(member.Type), ".NAME"),
                _ => (member.Type, ""),
            };
            var opens = SettingKinds.Of(nested) == SettingKind.Record && Shorthand(nested) is null;
            var json = opens ? null : SettingsJson.From(member.Type, value, _ => "");
            var shown =
                member.IsRequired ? "required"
                : json is null or JsonArray { Count: 0 } or JsonObject { Count: 0 } ? "optional"
                : SettingsJson.Show(json);
            yield return new FieldReference(name, TypeOf(member), shown, member.Description);
            foreach (var field in opens ? Fields(nested, suffix.Length == 0 ? value : null, name + suffix) : [])
                yield return field;
        }
    }

    /// <summary>A record that many settings share describes itself in a word, and is explained once in the docs.</summary>
    private static string? Shorthand(Type type) => type.GetCustomAttribute<DescriptionAttribute>()?.Description;

    private static string TypeOf(Member member) =>
        TypeOf(member.Type) + (member.Limits is { } limits ? $", {limits}" : "");

    private static string TypeOf(Type type) =>
        type == typeof(DateOnly)
            ? "date"
            : Shorthand(type)
                ?? SettingKinds.Of(type) switch
                {
                    SettingKind.Flag => "true or false",
                    SettingKind.Choice => Sdk.Text.Words.List(Member.Choices(type).Keys, "or"),
                    SettingKind.List => $"list of {TypeOf(SettingKinds.Element(type))}",
                    SettingKind.Map => $"{TypeOf(SettingKinds.Element(type))} by name",
                    SettingKind.Record => "group",
                    var plain => plain.ToString().ToLowerInvariant(),
                };
}
