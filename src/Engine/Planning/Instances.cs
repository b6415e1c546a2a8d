using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>One instance of a stage, before its settings are checked.</summary>
/// <param name="With">Its settings as written, with the values that matrices give it.</param>
internal sealed record Instance(Labels Labels, YamlNode With, IReadOnlyList<Connection> Connections);

/// <summary>
/// Expands a stage into its instances. It has one for each instance of the stages that it needs, times each of its
/// groups, times each value of its own matrix. Labels of the same name are paired, and not crossed. A port that
/// gathers takes all the instances of one group, or all those of every group.
/// </summary>
internal static class Instances
{
    /// <summary>The most that one stage may have. Expansion stops at one more, which shows the excess.</summary>
    public const int Most = 100_000;

    /// <param name="planned">The instances of the stages before this one, by stage name.</param>
    public static IReadOnlyList<Instance> Of(
        GraphNode node,
        IReadOnlyDictionary<string, List<PlannedStage>> planned,
        Groups groups,
        ProblemList problems
    )
    {
        var stage = node.Definition;
        var earlierProblems = problems.Count;

        // Groups and matrices are expanded lazily, because their product may be far too large to hold.
        IEnumerable<Instance> expanded = FromSources(node, planned);

        // After a problem elsewhere, the data may not be there to split. The settings are still checked, unsplit.
        if (stage.ForEach.Count > 0 && earlierProblems == 0)
            expanded = expanded.SelectMany(instance => groups.Split(instance, stage));

        foreach (var entry in stage.Matrix.Entries)
        {
            var axis = MatrixAxis.Read(entry, stage, problems);
            if (axis.Values.Count > 0)
                expanded = expanded.SelectMany(axis.Vary);
        }

        var instances = expanded.Take(Most + 1).ToList();
        if (instances.Count > Most)
        {
            problems.Add(
                stage.Key.At,
                $"stage '{stage.Name}' would have more than {Words.Count(Most)} instances. Use smaller matrices."
            );
            return [];
        }

        if (instances.Count == 0 && problems.Count == earlierProblems)
        {
            problems.Add(
                stage.Key.At,
                $"stage '{stage.Name}' pairs matrices or groups of the same name, and they share no value. "
                    + "Give them the same values."
            );
        }

        return instances;
    }

    /// <summary>An instance for each way to connect the stage's ports.</summary>
    private static List<Instance> FromSources(GraphNode node, IReadOnlyDictionary<string, List<PlannedStage>> planned)
    {
        List<Instance> instances = [new Instance(Labels.None, node.Definition.With, [])];
        foreach (var link in node.Links)
        {
            // A source with problems has no instances. It is passed over, so that this stage is still checked.
            if (planned.TryGetValue(link.Source, out var sources) && sources.Count > 0)
                instances = Pair(instances, Feeds(link, sources));
        }

        return instances;
    }

    private static List<Feed> Feeds(Link link, List<PlannedStage> sources)
    {
        var feeds = new List<Feed>();
        foreach (var takenTogether in sources.GroupBy(source => FeedKey(link, source)))
        {
            var labels = InheritedLabels(link, takenTogether.First());
            var connections = takenTogether.Select(source => new Connection(link.Port, source, link.Table)
            {
                At = link.At,
            });
            feeds.Add(new Feed(labels, [.. connections]));
        }

        return feeds;
    }

    /// <summary>Sources with the same key feed the port together.</summary>
    private static string FeedKey(Link link, PlannedStage source)
    {
        if (link.Port.SpansGroups)
            return "";
        return link.Port.Gathers ? source.Labels.Group.ToString() : source.Id;
    }

    /// <summary>The labels that pass through a port. Those that it gathers over do not.</summary>
    private static Labels InheritedLabels(Link link, PlannedStage source)
    {
        if (link.Port.SpansGroups)
            return Labels.None;
        return link.Port.Gathers ? source.Labels.Group : source.Labels;
    }

    /// <summary>Connects each instance to every feed that agrees with it on the labels that both have.</summary>
    private static List<Instance> Pair(List<Instance> instances, List<Feed> feeds)
    {
        if (instances.Count == 0)
            return [];

        var sharedNames = SharedNames(feeds[0].Labels, instances[0].Labels);
        var feedsByKey = feeds.ToLookup(feed => feed.Labels.KeyOf(sharedNames));
        var paired = new List<Instance>();
        foreach (var instance in instances)
        {
            foreach (var feed in feedsByKey[instance.Labels.KeyOf(sharedNames)])
            {
                var labels = instance.Labels.Merge(feed.Labels)!;
                paired.Add(new Instance(labels, instance.With, [.. instance.Connections, .. feed.Connections]));
                if (paired.Count > Most)
                    return paired;
            }
        }

        return paired;
    }

    private static List<string> SharedNames(Labels first, Labels second) =>
        [.. first.All.Select(label => label.Name).Where(name => second[name] is not null)];

    /// <summary>What a port of one instance may take: one source, or all the sources that it gathers.</summary>
    private sealed record Feed(Labels Labels, List<Connection> Connections);
}
