using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Settings;

/// <summary>The shapes that a setting can have.</summary>
internal enum SettingKind
{
    Flag,
    Integer,
    Number,
    Text,
    Choice,
    File,
    List,
    Map,
    NumberByName,
    TextByName,
    AnyValue,
    Record,
}

/// <summary>Tells a setting's shape from the C# type that a stage declares for it.</summary>
internal static class SettingKinds
{
    /// <exception cref="NotSupportedException">No setting can have this type.</exception>
    public static SettingKind Of(Type type)
    {
        if (type == typeof(bool))
            return SettingKind.Flag;
        if (type == typeof(int) || type == typeof(long))
            return SettingKind.Integer;
        if (type == typeof(double))
            return SettingKind.Number;
        if (type == typeof(string))
            return SettingKind.Text;
        if (type == typeof(InputFile))
            return SettingKind.File;
        if (type == typeof(NumberByName))
            return SettingKind.NumberByName;
        if (type == typeof(TextByName))
            return SettingKind.TextByName;
        if (type == typeof(AnyValue))
            return SettingKind.AnyValue;
        if (type.IsEnum)
            return SettingKind.Choice;
        if (IsMadeFrom(type, typeof(IReadOnlyList<>)))
            return SettingKind.List;
        if (IsMadeFrom(type, typeof(IReadOnlyDictionary<,>)) && KeyType(type) == typeof(string))
            return SettingKind.Map;
        if (IsRecord(type))
            return SettingKind.Record;

        throw new NotSupportedException(
            $"A setting cannot be a {type.Name}. Use bool, int, long, double, string, InputFile, an enum, "
                + "NumberByName, TextByName, IReadOnlyList, IReadOnlyDictionary or a record of init-only properties."
        );
    }

    /// <summary>The type of a list's items, or of a map's values.</summary>
    public static Type ElementType(Type collection) => collection.GenericTypeArguments[^1];

    private static Type KeyType(Type map) => map.GenericTypeArguments[0];

    private static bool IsMadeFrom(Type type, Type genericDefinition) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == genericDefinition;

    private static bool IsRecord(Type type) =>
        type is { IsClass: true, IsAbstract: false, IsGenericType: false }
        && type.GetConstructor(Type.EmptyTypes) is not null;
}
