using System.Globalization;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>One instance of a stage, before its settings are checked.</summary>
internal sealed record Instance(Labels Labels, YamlNode With, IReadOnlyList<Connection> Connections);

/// <summary>
/// A stage has an instance for each instance of the stages that it needs, times each of its groups and each value of its own matrix.
/// Labels of the same name are paired and not crossed. A port that gathers takes all instances of a group, or all of every group.
/// </summary>
internal static class Instances
{
    public const int Most = 100_000;

    public static IReadOnlyList<Instance> Of(
        GraphNode node,
        IReadOnlyDictionary<string, List<PlannedStage>> planned,
        Groups groups,
        ProblemList problems
    )
    {
        var stage = node.Definition;
        IEnumerable<Instance> instances = [new Instance(Labels.None, stage.With, [])];
        foreach (var link in node.Links)
        {
            // A stage with problems has no instances. Its followers get one, so that their settings are still checked.
            if (planned.GetValueOrDefault(link.Source) is { Count: > 0 } sources)
                instances = Follow(instances, link, sources);
        }

        // With problems elsewhere the data may not be there to split, and one instance still gets its settings checked.
        var known = problems.Count;
        if (stage.ForEach.Count > 0 && known == 0)
            instances = instances.SelectMany(instance => groups.Split(instance, stage));

        foreach (var axis in stage.Matrix.Entries)
        {
            if (Values(axis, stage, problems) is { Count: > 0 } values)
                instances = instances.SelectMany(instance => Vary(instance, axis.Name, values));
        }

        var all = instances.Take(Most + 1).ToList();
        if (all.Count > Most)
            problems.Add(
                stage.Key.At,
                $"stage '{stage.Name}' would have more than {Words.Count(Most)} instances. Use smaller matrices."
            );
        if (all.Count == 0 && problems.Count == known)
            problems.Add(
                stage.Key.At,
                $"stage '{stage.Name}' pairs matrices or groups of the same name, and they share no value. Give them the same values."
            );
        return all.Count > Most ? [] : all;
    }

    private static IEnumerable<Instance> Follow(IEnumerable<Instance> instances, Link link, List<PlannedStage> sources)
    {
        var offers = sources
            .GroupBy(source =>
                link.Port.SpansGroups ? ""
                : link.Port.Gathers ? source.Labels.Group.ToString()
                : source.Id
            )
            .Select(same =>
                (
                    Labels: link.Port.SpansGroups ? Labels.None
                    : link.Port.Gathers ? same.First().Labels.Group
                    : same.First().Labels,
                    Connections: same.Select(source => new Connection(link.Port, source, link.Table)).ToList()
                )
            )
            .ToList();
        List<string> shared =
        [
            .. offers[0]
                .Labels.Pairs.Select(pair => pair.Key)
                .Where(name => instances.FirstOrDefault()?.Labels[name] is not null),
        ];
        return instances
            .Join(
                offers,
                instance => Labels.Key(shared.Select(name => instance.Labels[name])),
                offer => Labels.Key(shared.Select(name => offer.Labels[name])),
                (instance, offer) =>
                    new Instance(
                        instance.Labels.Join(offer.Labels)!,
                        instance.With,
                        [.. instance.Connections, .. offer.Connections]
                    )
            )
            .Take(Most + 1)
            .ToList();
    }

    private static IEnumerable<Instance> Vary(Instance instance, string setting, List<YamlEntry> values) =>
        from value in values
        let labels = instance.Labels.Join(new Labels([KeyValuePair.Create(setting, value.Name)], []))
        where labels is not null
        select instance with
        {
            Labels = labels,
            With = YamlPaths.Set(instance.With, setting.Split('.'), value.Value),
        };

    /// <summary>Each value under its label: its own text, its name in a map, or else its position.</summary>
    private static List<YamlEntry> Values(YamlEntry axis, StageDefinition stage, ProblemList problems)
    {
        List<YamlEntry> values = axis.Value switch
        {
            YamlMap named => [.. named.Entries],
            YamlList list =>
            [
                .. list.Items.Select(
                    (item, i) =>
                        new YamlEntry(
                            item as YamlScalar
                                ?? new YamlScalar(item.At, (i + 1).ToString(CultureInfo.InvariantCulture)),
                            item
                        )
                ),
            ],
            _ => [],
        };
        if (values.Count == 0)
            problems.Add(
                axis.Value.At,
                $"the matrix of stage '{stage.Name}' needs values for {Words.Quote(axis.Name)}, such as [a, b] or {{ label: value }}."
            );
        if (stage.With[axis.Name] is { At.Source.IsArgument: false } && axis.Value is not YamlMap)
            problems.Add(
                axis.Key.At,
                $"stage '{stage.Name}' has {Words.Quote(axis.Name)} under both 'with' and 'matrix'. Keep one."
            );
        foreach (
            var repeat in values
                .GroupBy(value => value.Name, StringComparer.OrdinalIgnoreCase)
                .SelectMany(same => same.Skip(1))
        )
            problems.Add(
                repeat.Key.At,
                $"the matrix of stage '{stage.Name}' has {Words.Quote(repeat.Name)} twice. Keep one."
            );
        return values;
    }
}
