using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Planning;

/// <summary>A port's link to a stage, before stages are expanded into instances.</summary>
/// <param name="Source">The name of the stage that feeds the port.</param>
/// <param name="Table">The source's table. It is null where the port takes a model, or a whole stage.</param>
internal sealed record Link(Port Port, string Source, string? Table, Position At);

/// <summary>A stage of the pipeline file, with its links to the stages that it needs.</summary>
/// <param name="Kind">Null if no plugin has what the stage uses.</param>
internal sealed record GraphNode(StageDefinition Definition, StageKind? Kind, IReadOnlyList<Link> Links);

/// <summary>Puts a pipeline's stages in order by a depth-first search, and reports any cycle.</summary>
internal sealed class StageGraph
{
    private readonly Dictionary<string, GraphNode> nodes;
    private readonly ProblemList problems;
    private readonly OrderedDictionary<string, GraphNode> ordered = [];

    /// <summary>
    /// The stages being visited, each needed by the one before. It takes the place of recursion, because a chain of
    /// stages can be longer than the call stack is deep.
    /// </summary>
    private readonly OrderedDictionary<string, Visit> trail = [];

    private StageGraph(Dictionary<string, GraphNode> nodes, ProblemList problems)
    {
        this.nodes = nodes;
        this.problems = problems;
    }

    /// <summary>Each stage after those that it needs, and otherwise in the file's order.</summary>
    public static IReadOnlyList<GraphNode> Order(PipelineDocument document, StageCatalog catalog, ProblemList problems)
    {
        var linker = new StageLinker(document, catalog, problems);
        var nodes = document.Stages.Values.ToDictionary(stage => stage.Name, linker.Connect);
        var graph = new StageGraph(nodes, problems);
        foreach (var name in document.Stages.Keys)
            graph.AddWithSources(name);
        return [.. graph.ordered.Values];
    }

    private void AddWithSources(string name)
    {
        BeginVisit(name);
        while (trail.Count > 0)
        {
            var last = trail.Count - 1;
            var visit = trail.GetAt(last).Value;
            if (visit.LinksLeft.TryDequeue(out var link))
            {
                Follow(link);
                continue;
            }

            ordered.Add(visit.Node.Definition.Name, visit.Node);
            trail.RemoveAt(last);
        }
    }

    private void BeginVisit(string name)
    {
        if (ordered.ContainsKey(name))
            return;

        var node = nodes[name];
        trail.Add(name, new Visit(node, new Queue<Link>(node.Links)));
    }

    private void Follow(Link link)
    {
        var cycleStart = trail.IndexOf(link.Source);
        if (cycleStart < 0)
        {
            BeginVisit(link.Source);
            return;
        }

        var cycle = string.Join(" -> ", trail.Keys.Skip(cycleStart).Append(link.Source));
        problems.Add(link.At, $"these stages need each other in a cycle: {cycle}. Remove one link.");
    }

    /// <summary>A stage on the trail, with those of its links that have yet to be followed.</summary>
    private sealed record Visit(GraphNode Node, Queue<Link> LinksLeft);
}
