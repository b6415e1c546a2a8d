using System.Globalization;

namespace Pipeline.Engine.Yaml;

/// <summary>Dotted paths into a tree, such as <c>priors.r0</c> or <c>f_bounds.2.min</c>. Lists count from 1.</summary>
internal static class YamlPaths
{
    /// <summary>A copy of the tree with the value at that path, and whatever leads to it.</summary>
    public static YamlNode Set(YamlNode? node, ReadOnlySpan<string> path, YamlNode value)
    {
        if (path.IsEmpty)
            return value;

        if (node is YamlList list && IndexIn(list, path[0]) is { } index)
        {
            var items = list.Items.ToArray();
            items[index] = Set(items[index], path[1..], value);
            return list with { Items = items };
        }

        var map = node as YamlMap ?? new YamlMap(value.At, []);
        return map.With(new YamlEntry(new YamlScalar(value.At, path[0]), Set(map[path[0]], path[1..], value)));
    }

    /// <summary>The deepest node along a path that the user wrote, or null if not even its first part is there.</summary>
    public static YamlNode? Nearest(YamlNode node, ReadOnlySpan<string> path)
    {
        var child = path.IsEmpty
            ? null
            : node switch
            {
                YamlMap map => map[path[0]],
                YamlList list when IndexIn(list, path[0]) is { } index => list.Items[index],
                _ => null,
            };
        return child is null ? null : Nearest(child, path[1..]) ?? child;
    }

    private static int? IndexIn(YamlList list, string part) =>
        int.TryParse(part, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= list.Items.Count
            ? number - 1
            : null;
}
