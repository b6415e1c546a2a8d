using System.Globalization;

namespace Pipeline.Engine.Yaml;

/// <summary>
/// Dotted paths into a tree, such as <c>priors.r0</c> or <c>f_bounds.2.min</c>. A path counts a list's items from 1.
/// </summary>
internal static class YamlPaths
{
    /// <summary>The path of a map's key. The root's own path is empty.</summary>
    public static string OfKey(string parent, string key) => parent.Length == 0 ? key : $"{parent}.{key}";

    /// <summary>The path of a list's item, given its index from 0.</summary>
    public static string OfItem(string parent, int index) =>
        OfKey(parent, (index + 1).ToString(CultureInfo.InvariantCulture));

    /// <summary>A copy of the tree with a value at a path. Any map that is missing on the way is added.</summary>
    public static YamlNode Set(YamlNode root, string path, YamlNode value) => Set(root, path.Split('.'), value);

    /// <summary>The deepest node that the user wrote along a path, or null if even its first step is absent.</summary>
    public static YamlNode? Nearest(YamlNode root, string path)
    {
        YamlNode? deepest = null;
        foreach (var step in path.Split('.'))
        {
            var child = Child(deepest ?? root, step);
            if (child is null)
                break;

            deepest = child;
        }

        return deepest;
    }

    private static YamlNode Set(YamlNode? node, ReadOnlySpan<string> steps, YamlNode value)
    {
        if (steps.IsEmpty)
            return value;

        var step = steps[0];
        var laterSteps = steps[1..];
        if (node is YamlList list && TryFindItem(list, step, out var index))
        {
            var items = list.Items.ToArray();
            items[index] = Set(items[index], laterSteps, value);
            return list with { Items = items };
        }

        var map = node as YamlMap ?? YamlMap.Empty(value.At);
        var child = Set(map[step], laterSteps, value);
        return map.With(new YamlEntry(new YamlScalar(value.At, step), child));
    }

    private static YamlNode? Child(YamlNode node, string step)
    {
        if (node is YamlMap map)
            return map[step];
        if (node is YamlList list && TryFindItem(list, step, out var index))
            return list.Items[index];
        return null;
    }

    private static bool TryFindItem(YamlList list, string step, out int index)
    {
        var isNumber = int.TryParse(step, CultureInfo.InvariantCulture, out var number);
        index = number - 1;
        return isNumber && number >= 1 && number <= list.Items.Count;
    }
}
