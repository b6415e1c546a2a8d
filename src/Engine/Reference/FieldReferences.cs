using System.ComponentModel;
using System.Reflection;
using System.Text.Json.Nodes;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reference;

/// <summary>Describes the members of a settings record, or of a table's row, for the manual.</summary>
internal static class FieldReferences
{
    private const string Required = "required";
    private const string Optional = "optional";

    public static List<FieldReference> OfColumns(Type rowType)
    {
        var columns = new List<FieldReference>();
        foreach (var member in Member.Of(rowType))
        {
            var need = member.IsRequired ? Required : Optional;
            columns.Add(new FieldReference(member.Name, TypeWithLimits(member), need, member.Description));
        }

        return columns;
    }

    /// <summary>Every setting by its dotted path, each followed by those nested within it.</summary>
    public static List<FieldReference> OfSettings(Type settingsType)
    {
        var settings = new List<FieldReference>();
        AddRecord(settings, settingsType, defaults: null, path: "");
        return settings;
    }

    /// <param name="defaults">The record that holds the default values. If it is null, a new one does.</param>
    private static void AddRecord(List<FieldReference> settings, Type type, object? defaults, string path)
    {
        defaults ??= Activator.CreateInstance(type);
        foreach (var member in Member.Of(type))
            AddSetting(settings, member, defaults, YamlPaths.OfKey(path, member.Name));
    }

    private static void AddSetting(List<FieldReference> settings, Member member, object? defaults, string path)
    {
        var kind = SettingKinds.Of(member.Type);
        var isCollection = kind is SettingKind.List or SettingKind.Map;
        var valueType = isCollection ? SettingKinds.ElementType(member.Type) : member.Type;
        var hasNestedSettings = SettingKinds.Of(valueType) == SettingKind.Record && Shorthand(valueType) is null;

        // Nested settings show their own defaults.
        var defaultValue = hasNestedSettings ? null : SettingsJson.DefaultOf(member, defaults);
        var shownDefault = member.IsRequired ? Required : ShowDefault(defaultValue);
        settings.Add(new FieldReference(path, TypeWithLimits(member), shownDefault, member.Description));
        if (!hasNestedSettings)
            return;

        if (kind == SettingKind.List)
            AddRecord(settings, valueType, defaults: null, $"{path}.N");
        else if (kind == SettingKind.Map)
            AddRecord(settings, valueType, defaults: null, $"{path}.NAME");
        else
            AddRecord(settings, valueType, member.Property.GetValue(defaults), path);
    }

    private static string ShowDefault(JsonNode? value)
    {
        var isEmpty = value is null or JsonArray { Count: 0 } or JsonObject { Count: 0 };
        return isEmpty ? Optional : SettingsJson.Show(value);
    }

    /// <summary>
    /// The word by which a record describes itself, if it has one. Such a record is shared by many settings, so the
    /// docs explain it once and its members are not listed.
    /// </summary>
    private static string? Shorthand(Type type) => type.GetCustomAttribute<DescriptionAttribute>()?.Description;

    private static string TypeWithLimits(Member member)
    {
        var type = TypeName(member.Type);
        return member.Limits is null ? type : $"{type}, {member.Limits}";
    }

    private static string TypeName(Type type)
    {
        // A column can hold dates, though a setting cannot.
        if (type == typeof(DateOnly))
            return "date";
        return Shorthand(type) ?? KindName(type);
    }

    private static string KindName(Type type) =>
        SettingKinds.Of(type) switch
        {
            SettingKind.Flag => "true or false",
            SettingKind.Integer => "integer",
            SettingKind.Number => "number",
            SettingKind.Text => "text",
            SettingKind.File => "file",
            SettingKind.Choice => Words.List(Member.Choices(type).Keys, "or"),
            SettingKind.List => "list of " + TypeName(SettingKinds.ElementType(type)),
            SettingKind.Map => TypeName(SettingKinds.ElementType(type)) + " by name",
            SettingKind.NumberByName => "number, or numbers by name",
            SettingKind.TextByName => "text, or texts by name",
            SettingKind.AnyValue => "any value",
            _ => "group",
        };
}
