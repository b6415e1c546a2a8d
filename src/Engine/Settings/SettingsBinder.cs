using System.Collections;
using System.Globalization;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Settings;

/// <summary>Turns YAML into a settings record. It reports every problem, and not only the first.</summary>
/// <param name="owner">Whose settings they are, such as "stage 'filter'".</param>
/// <param name="openFile">
/// Loads a file, given a setting's dotted path and the file's path as written. It returns null if it cannot, and
/// reports that itself.
/// </param>
internal sealed class SettingsBinder(
    string owner,
    Action<Position, string> report,
    Func<string, YamlScalar, InputFile?> openFile
)
{
    /// <summary>2^53 - 1. Numbers are read as doubles, in which larger integers can be mistaken for others.</summary>
    private const long LargestExactInteger = (1L << 53) - 1;

    /// <summary>A binder for settings among which there is no file.</summary>
    public SettingsBinder(string owner, Action<Position, string> report)
        : this(owner, report, (_, _) => null) { }

    /// <summary>The value that a node gives a setting of this type, or null if any problem was reported.</summary>
    /// <param name="path">The setting's dotted path, which is empty for the whole record.</param>
    /// <param name="limits">Bounds on a number, or on each number of a list or map.</param>
    public object? Bind(Type type, YamlNode node, string path = "", LimitsAttribute? limits = null)
    {
        var kind = SettingKinds.Of(type);
        if (kind == SettingKind.AnyValue)
            return new AnyValue(YamlValues.ToJson(node));

        return node switch
        {
            YamlMap map when kind == SettingKind.NumberByName => BindNumbersByName(map, path, limits),
            YamlMap map when kind == SettingKind.TextByName => BindTextsByName(map, path),
            YamlMap map when kind == SettingKind.Record => BindRecord(type, map, path),
            YamlMap map when kind == SettingKind.Map => BindMap(type, map, path, limits),
            YamlList list when kind == SettingKind.List => BindList(type, list.Items, path, limits),
            YamlScalar { IsNull: false } scalar => BindScalar(type, scalar, path, limits),
            _ => RefuseShape(type, node, path),
        };
    }

    private object? BindScalar(Type type, YamlScalar scalar, string path, LimitsAttribute? limits) =>
        SettingKinds.Of(type) switch
        {
            SettingKind.Text => scalar.Text,
            SettingKind.File => openFile(path, scalar),
            SettingKind.Flag => BindFlag(scalar, path),
            SettingKind.Choice => BindChoice(type, scalar, path),
            SettingKind.Integer or SettingKind.Number => BindNumber(type, scalar, path, limits),

            SettingKind.NumberByName => BindNumberForAll(scalar, path, limits),
            SettingKind.TextByName => new TextByName(scalar.Text),
            // One plain value may stand for a list of one.
            SettingKind.List => BindList(type, [scalar], path, limits),
            _ => RefuseShape(type, scalar, path),
        };

    private object? BindFlag(YamlScalar scalar, string path) =>
        scalar.Text.ToLowerInvariant() switch
        {
            "true" or "yes" => true,
            "false" or "no" => false,
            _ => RefuseShape(typeof(bool), scalar, path),
        };

    private object? BindChoice(Type type, YamlScalar scalar, string path)
    {
        var choices = Member.Choices(type);
        if (choices.TryGetValue(scalar.Text, out var choice))
            return choice;

        return Refuse(scalar.At, path, $"cannot be {scalar.Described}. {Words.Suggest(scalar.Text, choices.Keys)}");
    }

    /// <summary>An integer is read as a double too, so that it can be written as 5e4.</summary>
    private object? BindNumber(Type type, YamlScalar scalar, string path, LimitsAttribute? limits)
    {
        var isNumber = double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
            return RefuseShape(type, scalar, path);
        if (limits is not null && !limits.Allow(number))
            return Refuse(scalar.At, path, $"is {scalar.Text}, but must be {limits}. {limits.Remedy}".TrimEnd());
        if (type == typeof(double))
            return number;
        if (!double.IsInteger(number))
            return RefuseShape(type, scalar, path);

        var largest = type == typeof(int) ? int.MaxValue : LargestExactInteger;
        if (Math.Abs(number) > largest)
            return Refuse(scalar.At, path, $"is {scalar.Text}, but must be at most {Words.Count(largest)}.");
        return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
    }

    private NumberByName? BindNumberForAll(YamlScalar scalar, string path, LimitsAttribute? limits) =>
        BindNumber(typeof(double), scalar, path, limits) is double number ? new NumberByName(number) : null;

    private NumberByName? BindNumbersByName(YamlMap map, string path, LimitsAttribute? limits)
    {
        var numbers = BindMap(typeof(IReadOnlyDictionary<string, double>), map, path, limits);
        return numbers is IReadOnlyDictionary<string, double> byName ? new NumberByName(byName) : null;
    }

    private TextByName? BindTextsByName(YamlMap map, string path)
    {
        var texts = BindMap(typeof(IReadOnlyDictionary<string, string>), map, path, limits: null);
        return texts is IReadOnlyDictionary<string, string> byName ? new TextByName(byName) : null;
    }

    private Array? BindList(Type type, IReadOnlyList<YamlNode> items, string path, LimitsAttribute? limits)
    {
        var elementType = SettingKinds.ElementType(type);
        var values = Array.CreateInstance(elementType, items.Count);
        var isValid = true;
        for (var i = 0; i < items.Count; i++)
        {
            var value = Bind(elementType, items[i], YamlPaths.OfItem(path, i), limits);
            if (value is null)
                isValid = false;
            else
                values.SetValue(value, i);
        }

        return isValid ? values : null;
    }

    private IDictionary? BindMap(Type type, YamlMap map, string path, LimitsAttribute? limits)
    {
        var elementType = SettingKinds.ElementType(type);
        var dictionaryType = typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), elementType);
        var values = (IDictionary)Activator.CreateInstance(dictionaryType)!;
        foreach (var entry in map.Entries)
        {
            var value = Bind(elementType, entry.Value, YamlPaths.OfKey(path, entry.Name), limits);
            if (value is not null)
                values[entry.Name] = value;
        }

        return values.Count == map.Entries.Count ? values : null;
    }

    private object? BindRecord(Type type, YamlMap map, string path)
    {
        var members = Member.Of(type);
        var record = Activator.CreateInstance(type)!;
        var isValid = true;
        foreach (var entry in map.Entries)
        {
            if (!TrySetMember(record, members, entry, path))
                isValid = false;
        }

        foreach (var missing in members.Where(member => member.IsRequired && map[member.Name] is null))
        {
            var setting = YamlPaths.OfKey(path, missing.Name);
            report(map.At, $"{owner} needs the setting '{setting}'. {missing.Description}".TrimEnd());
            isValid = false;
        }

        // The rules that span several settings may assume that each is valid by itself.
        if (!isValid)
            return null;
        return PassesOwnChecks(record, map, path) ? record : null;
    }

    private bool TrySetMember(object record, IReadOnlyList<Member> members, YamlEntry entry, string recordPath)
    {
        var path = YamlPaths.OfKey(recordPath, entry.Name);
        var member = members.FirstOrDefault(known => known.Name == entry.Name);
        if (member is null)
        {
            report(entry.Key.At, $"{owner} has no setting {Words.Quote(path)}. {HintForUnknown(entry, members)}");
            return false;
        }

        if (entry.Value.IsNull && member.IsNullable)
        {
            member.Property.SetValue(record, null);
            return true;
        }

        var value = Bind(member.Type, entry.Value, path, member.Limits);
        if (value is null)
            return false;

        member.Property.SetValue(record, value);
        return true;
    }

    private static string HintForUnknown(YamlEntry entry, IReadOnlyList<Member> members)
    {
        // YAML reads "{ a:1 }" as the key "a:1", and finds a key "000" in "{ a: 50,000 }". Neither key has a value.
        var isSlipOfPunctuation = entry.Value.IsNull && entry.Name.Any(c => c == ':' || char.IsAsciiDigit(c));
        return isSlipOfPunctuation
            ? "Put a space after each colon, and no comma inside a number."
            : Words.Suggest(entry.Name, members.Select(member => member.Name));
    }

    private bool PassesOwnChecks(object record, YamlMap map, string recordPath)
    {
        var passes = true;
        foreach (var problem in (record as ICheckedSettings)?.Check() ?? [])
        {
            var at = map.At;
            var path = recordPath;
            if (problem.Setting is not null)
            {
                at = YamlPaths.Nearest(map, problem.Setting)?.At ?? map.At;
                path = YamlPaths.OfKey(recordPath, problem.Setting);
            }

            report(at, $"{Subject(path)}: {problem.Message}");
            passes = false;
        }

        return passes;
    }

    private object? RefuseShape(Type type, YamlNode node, string path) =>
        Refuse(node.At, path, $"needs {Expected(type)}, not {node.Described}.");

    private object? Refuse(Position at, string path, string message)
    {
        report(at, $"{Subject(path)} {message}");
        return null;
    }

    private string Subject(string path) => path.Length == 0 ? owner : $"{owner}, setting '{path}'";

    private static string Expected(Type type) =>
        SettingKinds.Of(type) switch
        {
            SettingKind.Flag => "true or false",
            SettingKind.Integer => "a whole number, such as 50000 or 5e4",
            SettingKind.Number => "a number, such as 0.25 or 1e-5",
            SettingKind.Text => "text",
            SettingKind.Choice => Words.List(Member.Choices(type).Keys.Select(Words.Quote), "or"),
            SettingKind.File => "a file's path",
            SettingKind.List => "a list, such as [a, b]",
            SettingKind.Map => "names with values, such as { name: value }",
            SettingKind.NumberByName => "a number, or names with numbers, such as { name: 0.25 }",
            SettingKind.TextByName => "text, or names with texts, such as { name: text }",
            _ => $"names with values, such as {{ {FirstMemberName(type)}: ... }}",
        };

    private static string? FirstMemberName(Type record) =>
        Member.Of(record).Select(member => member.Name).FirstOrDefault();
}
