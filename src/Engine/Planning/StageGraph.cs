using System.ComponentModel;
using System.Reflection;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>A port's link to a stage, before stages become instances.</summary>
internal sealed record Link(Port Port, string Source, string? Table, Position At);

internal sealed record GraphNode(StageDefinition Definition, StageKind? Kind, IReadOnlyList<Link> Links);

/// <summary>Checks what each stage uses and needs, and puts the stages in order.</summary>
internal sealed class StageGraph(PipelineDocument document, StageCatalog catalog, ProblemList problems)
{
    /// <summary>Each stage after those that it needs, and otherwise in the file's order.</summary>
    public IReadOnlyList<GraphNode> Order()
    {
        var nodes = document.Stages.Values.ToDictionary(stage => stage.Name, Connect);
        var ordered = new OrderedDictionary<string, GraphNode>();

        // An explicit stack, because a chain of stages can be longer than the call stack is deep.
        var trail = new OrderedDictionary<string, int>();
        foreach (var start in nodes.Keys.Where(name => !ordered.ContainsKey(name)))
        {
            trail.Add(start, 0);
            while (trail.Count > 0)
            {
                var (name, next) = trail.GetAt(trail.Count - 1);
                if (next == nodes[name].Links.Count)
                {
                    ordered.Add(name, nodes[name]);
                    trail.RemoveAt(trail.Count - 1);
                    continue;
                }

                trail[name]++;
                var link = nodes[name].Links[next];
                if (trail.IndexOf(link.Source) is >= 0 and var first)
                    problems.Add(
                        link.At,
                        $"these stages need each other in a cycle: {string.Join(" -> ", trail.Keys.Skip(first).Append(link.Source))}. Remove one link."
                    );
                else if (!ordered.ContainsKey(link.Source))
                    trail.Add(link.Source, 0);
            }
        }

        return [.. ordered.Values];
    }

    private StageKind? KindOf(StageDefinition stage) => stage.Uses is null ? null : catalog.Find(stage.Uses.Text);

    private GraphNode Connect(StageDefinition stage)
    {
        if (KindOf(stage) is not { } kind)
        {
            if (stage.Uses is { } uses)
                problems.Add(
                    uses.At,
                    $"no plugin has a stage {uses.Described}. {Words.Suggest(uses.Text, catalog.All.Select(known => known.Info.Name))}"
                );
            return new GraphNode(stage, null, []);
        }

        var ports = kind.Info.Inputs;
        foreach (var need in stage.Needs.Entries.Where(need => !ports.Any(port => port.Name == need.Name)))
            problems.Add(
                need.Key.At,
                $"stage '{stage.Name}' has no port {Words.Quote(need.Name)}. {Words.Suggest(need.Name, ports.Select(port => port.Name))}"
            );

        var links = new List<Link>();
        foreach (var port in ports)
        {
            IReadOnlyList<YamlNode> targets = stage.Needs[port.Name] switch
            {
                null => [],
                YamlList several when port.Gathers => several.Items,
                var one => [one],
            };
            if (targets.Count == 0 && !port.IsOptional)
                problems.Add(
                    stage.Needs.At,
                    $"stage '{stage.Name}' needs its port '{port.Name}'. Add 'needs: {{ {port.Name}: STAGE }}'. {port.Description}"
                );
            links.AddRange(targets.Select(target => Resolve(port, target)).OfType<Link>());
        }

        return new GraphNode(stage, kind, links);
    }

    private Link? Resolve(Port port, YamlNode target)
    {
        if (target is not YamlScalar { IsNull: false } scalar)
            return Refuse(target, $"port '{port.Name}' needs a stage, or stage.table, not {target.Described}.");

        var parts = scalar.Text.Split('.', 2);
        if (!document.Stages.TryGetValue(parts[0], out var source))
            return Refuse(
                target,
                $"there is no stage {Words.Quote(parts[0])}. {Words.Suggest(parts[0], document.Stages.Keys)}"
            );
        if (KindOf(source) is not { } kind)
            return new Link(port, source.Name, null, target.At);

        var tables = kind.Info.Outputs.Select(output => output.Name).ToList();
        if (port.Contract is null && !port.Gathers)
        {
            var table = parts.ElementAtOrDefault(1)
                ?? (tables.Contains(port.Name) ? port.Name : tables.FirstOrDefault() ?? port.Name);
            if (!tables.Contains(table))
                Refuse(
                    target,
                    $"stage '{source.Name}' writes no table {Words.Quote(table)}. {Words.Suggest(table, tables)}"
                );
            return new Link(port, source.Name, table, target.At);
        }

        if (parts.Length > 1)
            Refuse(target, $"port '{port.Name}' takes a whole stage, not one table. Write '{source.Name}'.");
        else if (Mismatch(port, kind) is { } wanted)
            Refuse(
                target,
                $"port '{port.Name}' needs {wanted}, and '{source.Name}' ({kind.Info.Name}) is none. {Alternatives(port)}"
            );
        return new Link(port, source.Name, null, target.At);
    }

    private static string? Mismatch(Port port, StageKind kind)
    {
        if (port.Contract is { } contract)
            return contract.IsAssignableFrom(kind.Stage.ModelType)
                ? null
                : $"a model with {contract.GetCustomAttribute<DescriptionAttribute>()?.Description ?? contract.Name}";
        return port.GatheredTables.All(table => kind.Info.Outputs.Any(output => output.Name == table))
            ? null
            : $"a stage that writes {Words.List(port.GatheredTables.Select(Words.Quote))}";
    }

    private string Alternatives(Port port) =>
        $"Stages that fit: {Words.List(catalog.All.Where(kind => Mismatch(port, kind) is null).Select(kind => kind.Info.Name))}.";

    private Link? Refuse(YamlNode at, string message)
    {
        problems.Add(at.At, message);
        return null;
    }
}
