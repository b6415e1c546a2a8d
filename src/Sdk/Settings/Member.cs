using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace Pipeline.Sdk.Settings;

/// <summary>A property of a settings record or a row, as users see it.</summary>
internal sealed class Member(PropertyInfo property)
{
    private static readonly ConcurrentDictionary<Type, Member[]> Known = new();

    public PropertyInfo Property => property;

    public string Name { get; } = NameOf(property);

    /// <summary>The property's type without its nullability.</summary>
    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public LimitsAttribute? Limits { get; } = property.GetCustomAttribute<LimitsAttribute>();

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsNullable => new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;

    public string Description => property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    /// <summary>The public properties that can be set, in the order of their declaration.</summary>
    public static IReadOnlyList<Member> Of(Type type) =>
        Known.GetOrAdd(type, static record =>
            [
                .. record
                    .GetProperties(BindingFlags.Public | BindingFlags.Instance)
                    .Where(property => property.SetMethod is { IsPublic: true })
                    .OrderBy(property => Depth(property.DeclaringType))
                    .ThenBy(property => property.MetadataToken)
                    .Select(property => new Member(property)),
            ]
        );

    /// <summary>An enum's values by the names that users write.</summary>
    public static OrderedDictionary<string, object> Choices(Type type) =>
        new(
            type.GetFields(BindingFlags.Public | BindingFlags.Static)
                .OrderBy(field => field.MetadataToken)
                .Select(field => KeyValuePair.Create(NameOf(field), field.GetValue(null)!))
        );

    public static string ChoiceName(Enum value) => NameOf(value.GetType().GetField(value.ToString())!);

    private static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);

    private static string NameOf(MemberInfo member)
    {
        if (member.GetCustomAttribute<NamedAttribute>() is { } named)
            return named.Name;

        var name = new StringBuilder();
        foreach (var letter in member.Name)
        {
            if (char.IsUpper(letter) && name.Length > 0)
                name.Append('_');
            name.Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }
}
