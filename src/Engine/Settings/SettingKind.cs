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
    Record,
}

internal static class SettingKinds
{
    public static SettingKind Of(Type type) =>
        type switch
        {
            _ when type == typeof(bool) => SettingKind.Flag,
            _ when type == typeof(int) || type == typeof(long) => SettingKind.Integer,
            _ when type == typeof(double) => SettingKind.Number,
            _ when type == typeof(string) => SettingKind.Text,
            _ when type == typeof(InputFile) => SettingKind.File,
            { IsEnum: true } => SettingKind.Choice,
            { IsGenericType: true } when type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) => SettingKind.List,
            { IsGenericType: true }
                when type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>)
                    && type.GenericTypeArguments[0] == typeof(string) => SettingKind.Map,
            { IsClass: true, IsAbstract: false, IsGenericType: false }
                when type.GetConstructor(Type.EmptyTypes) is not null => SettingKind.Record,
            _ => throw new NotSupportedException(
                $"A setting cannot be a {type.Name}. Use bool, int, long, double, string, InputFile, an enum, IReadOnlyList, IReadOnlyDictionary or a record of init-only properties."
            ),
        };

    /// <summary>The type of a list's or a map's values.</summary>
    public static Type Element(Type collection) => collection.GenericTypeArguments[^1];

    public static string Join(string path, object part) => path.Length == 0 ? $"{part}" : $"{path}.{part}";
}
