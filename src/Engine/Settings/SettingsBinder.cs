using System.Collections;
using System.Globalization;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Settings;

/// <summary>Turns YAML into a settings record, reporting every fault and not only the first.</summary>
/// <param name="owner">Whose settings they are, such as "stage 'filter'".</param>
/// <param name="openFile">Loads the file that a setting names. Null if it reported a problem.</param>
internal sealed class SettingsBinder(
    string owner,
    Action<Position, string> report,
    Func<string, YamlScalar, InputFile?> openFile
)
{
    private const double LargestExactInteger = 9007199254740992;

    /// <summary>Null if any problem was reported.</summary>
    public object? Bind(Type type, YamlNode node, string path = "", LimitsAttribute? limits = null) =>
        (SettingKinds.Of(type), node) switch
        {
            (SettingKind.Record, YamlMap map) => BindRecord(type, map, path),
            (SettingKind.List, YamlList list) => BindList(SettingKinds.Element(type), list.Items, path, limits),
            (SettingKind.List, YamlScalar { IsNull: false } one) => BindList(
                SettingKinds.Element(type),
                [one],
                path,
                limits
            ),
            (SettingKind.Map, YamlMap map) => BindMap(SettingKinds.Element(type), map, path, limits),
            (SettingKind.Text, YamlScalar { IsNull: false } scalar) => scalar.Text,
            (SettingKind.File, YamlScalar { IsNull: false } scalar) => openFile(path, scalar),
            (SettingKind.Choice, YamlScalar { IsNull: false } scalar) => BindChoice(type, scalar, path),
            (SettingKind.Flag, YamlScalar scalar) when ToFlag(scalar.Text) is { } flag => flag,
            (SettingKind.Integer or SettingKind.Number, YamlScalar scalar) when ToNumber(scalar.Text) is { } number =>
                BindNumber(type, number, scalar, path, limits),
            _ => Refuse(node.At, path, $"needs {Expected(type)}, not {node.Described}."),
        };

    private static bool? ToFlag(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" => true,
            "false" or "no" => false,
            _ => null,
        };

    private static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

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
            _ =>
                $"names with values, such as {{ {Member.Of(type).Select(member => member.Name).FirstOrDefault()}: ... }}",
        };

    private object? BindNumber(Type type, double number, YamlScalar scalar, string path, LimitsAttribute? limits)
    {
        if (limits?.Allow(number) == false)
            return Refuse(scalar.At, path, $"is {scalar.Text}, but must be {limits}.");
        if (type == typeof(double))
            return number;
        if (!double.IsInteger(number))
            return Refuse(scalar.At, path, $"needs {Expected(type)}, not {scalar.Described}.");

        var largest = type == typeof(int) ? int.MaxValue : LargestExactInteger - 1;
        return Math.Abs(number) > largest
            ? Refuse(scalar.At, path, $"is {scalar.Text}, but must be at most {Words.Count((long)largest)}.")
            : Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
    }

    private object? BindChoice(Type type, YamlScalar scalar, string path)
    {
        var choices = Member.Choices(type);
        return choices.GetValueOrDefault(scalar.Text)
            ?? Refuse(scalar.At, path, $"cannot be {scalar.Described}. {Words.Suggest(scalar.Text, choices.Keys)}");
    }

    private Array? BindList(Type element, IReadOnlyList<YamlNode> nodes, string path, LimitsAttribute? limits)
    {
        var values = nodes.Select((node, i) => Bind(element, node, SettingKinds.Join(path, i + 1), limits)).ToList();
        if (values.Contains(null))
            return null;

        var list = Array.CreateInstance(element, values.Count);
        foreach (var (i, value) in values.Index())
            list.SetValue(value, i);
        return list;
    }

    private IDictionary? BindMap(Type element, YamlMap map, string path, LimitsAttribute? limits)
    {
        var values = (IDictionary)
            Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), element))!;
        foreach (var entry in map.Entries)
        {
            if (Bind(element, entry.Value, SettingKinds.Join(path, entry.Name), limits) is { } value)
                values[entry.Name] = value;
        }

        return values.Count == map.Entries.Count ? values : null;
    }

    private object? BindRecord(Type type, YamlMap map, string path)
    {
        var members = Member.Of(type);
        var record = Activator.CreateInstance(type)!;
        var faults = map.Entries.Count(entry => !BindMember(record, members, entry, path));
        foreach (var missing in members.Where(member => member.IsRequired && map[member.Name] is null))
        {
            faults++;
            report(
                map.At,
                $"{owner} needs the setting '{SettingKinds.Join(path, missing.Name)}'. {missing.Description}".TrimEnd()
            );
        }

        if (faults > 0)
            return null;

        foreach (var (setting, message) in (record as ICheckedSettings)?.Check() ?? [])
        {
            faults++;
            var at = YamlPaths.Nearest(map, setting?.Split('.'))?.At ?? map.At;
            var name = setting is null ? path : SettingKinds.Join(path, setting);
            report(at, name.Length == 0 ? $"{owner}: {message}" : $"{owner}, setting '{name}': {message}");
        }

        return faults == 0 ? record : null;
    }

    private bool BindMember(object record, IReadOnlyList<Member> members, YamlEntry entry, string path)
    {
        var name = SettingKinds.Join(path, entry.Name);
        if (members.FirstOrDefault(member => member.Name == entry.Name) is not { } member)
        {
            var hint =
                entry.Value.IsNull && entry.Name.Any(c => c == ':' || char.IsAsciiDigit(c))
                    ? "Put a space after each colon, and no comma inside a number."
                    : Words.Suggest(entry.Name, members.Select(known => known.Name));
            report(entry.Key.At, $"{owner} has no setting {Words.Quote(name)}. {hint}");
            return false;
        }

        var cleared = entry.Value.IsNull && member.IsNullable;
        var value = cleared ? null : Bind(member.Type, entry.Value, name, member.Limits);
        if (value is not null || cleared)
            member.Property.SetValue(record, value);
        return value is not null || cleared;
    }

    private object? Refuse(Position at, string path, string message)
    {
        report(at, path.Length == 0 ? $"{owner} {message}" : $"{owner}, setting '{path}' {message}");
        return null;
    }
}
