using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace Pipeline.Sdk.Settings;

/// <summary>A property of a settings record or of a row, as users see it: a setting or a column.</summary>
internal sealed class Member(PropertyInfo property)
{
    private static readonly ConcurrentDictionary<Type, Member[]> MembersByType = new();

    public PropertyInfo Property => property;

    /// <summary>The name that users write.</summary>
    public string Name { get; } = NameOf(property);

    /// <summary>The property's type without its nullability.</summary>
    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public LimitsAttribute? Limits { get; } = property.GetCustomAttribute<LimitsAttribute>();

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsNullable => new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;

    public string Description => property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    /// <summary>The public properties that can be set, in the order of their declaration, base types first.</summary>
    public static IReadOnlyList<Member> Of(Type type) => MembersByType.GetOrAdd(type, FindMembers);

    /// <summary>An enum's values by the names that users write, in the order of their declaration.</summary>
    public static OrderedDictionary<string, object> Choices(Type type)
    {
        var fields = type.GetFields(BindingFlags.Public | BindingFlags.Static);
        var choices = new OrderedDictionary<string, object>();
        foreach (var field in fields.OrderBy(field => field.MetadataToken))
            choices.Add(NameOf(field), field.GetValue(null)!);
        return choices;
    }

    /// <summary>The name that users write for one value of an enum.</summary>
    public static string ChoiceName(Enum value) => NameOf(value.GetType().GetField(value.ToString())!);

    /// <summary>Reflection promises no order, but metadata tokens follow the order of the source.</summary>
    private static Member[] FindMembers(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod is { IsPublic: true })
            .OrderBy(property => InheritanceDepth(property.DeclaringType))
            .ThenBy(property => property.MetadataToken)
            .Select(property => new Member(property))
            .ToArray();

    private static int InheritanceDepth(Type? type) => type is null ? 0 : 1 + InheritanceDepth(type.BaseType);

    private static string NameOf(MemberInfo member) =>
        member.GetCustomAttribute<NamedAttribute>()?.Name ?? ToSnakeCase(member.Name);

    private static string ToSnakeCase(string pascalCase)
    {
        var snakeCase = new StringBuilder();
        foreach (var letter in pascalCase)
        {
            if (char.IsUpper(letter) && snakeCase.Length > 0)
                snakeCase.Append('_');
            snakeCase.Append(char.ToLowerInvariant(letter));
        }

        return snakeCase.ToString();
    }
}
