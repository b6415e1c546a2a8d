using System.ComponentModel;
using Pipeline.Engine.Cluster;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>The keys of a pipeline file, other than its stages.</summary>
internal sealed record PipelineHeader
{
    [Description("The pipeline's name in manifests and lists of runs. If not set, the file's name.")]
    public string? Name { get; init; }

    [Description("What the pipeline is for.")]
    public string? Description { get; init; }

    [Description("All random numbers follow from this.")]
    [Limits(AtLeast = 0)]
    public long Seed { get; init; } = 1;

    [Description("The stages whose estimates are the pipeline's answer. If not set, all that estimate.")]
    public IReadOnlyList<string> Report { get; init; } = [];

    [Description("When 'pipeline schedule' runs it.")]
    public Schedule? Schedule { get; init; }

    [Description("What to draw attention to, in each run against the one before.")]
    public IReadOnlyList<AlertRule> Alerts { get; init; } = [];

    [Description("Where 'pipeline schedule' posts the alerts.")]
    public Webhook? Webhook { get; init; }

    [Description("What each Slurm job asks for, where its stage does not say.")]
    public Resources Resources { get; init; } = new();
}

/// <summary>A stage as the file writes it.</summary>
internal sealed record StageDefinition(
    YamlScalar Key,
    YamlScalar? Uses,
    YamlMap Needs,
    YamlMap With,
    YamlMap Matrix,
    IReadOnlyList<YamlScalar> ForEach,
    Resources Resources
)
{
    public string Name => Key.Text;
}

/// <summary>A pipeline file's parts, checked for shape but not yet for meaning.</summary>
internal sealed record PipelineDocument(
    PipelineHeader Header,
    YamlMap Root,
    OrderedDictionary<string, StageDefinition> Stages
)
{
    private static readonly string[] StageKeys = ["uses", "needs", "with", "matrix", "for_each", "resources"];

    public static PipelineDocument Read(YamlNode node, ProblemList problems)
    {
        if (node is not YamlMap root)
            throw new PipelineException(
                node.At.ToString(),
                $"a pipeline has the keys 'name', 'seed' and 'stages', but this file holds {node.Described}."
            );

        string[] known = [.. Member.Of(typeof(PipelineHeader)).Select(member => member.Name), "stages"];
        ReportUnknownKeys(root, known, "a pipeline", problems);
        var headerKeys = root with
        {
            Entries = [.. root.Entries.Where(entry => entry.Name != "stages" && known.Contains(entry.Name))],
        };
        var header =
            new SettingsBinder("the pipeline", problems.Add, (_, _) => null).Bind(typeof(PipelineHeader), headerKeys)
            as PipelineHeader;

        var stages = new OrderedDictionary<string, StageDefinition>();
        if (root["stages"] is not YamlMap { Entries.Count: > 0 } written)
        {
            problems.Add(
                (root["stages"] ?? root).At,
                "the pipeline has no stages. Under 'stages:', give each a name and what it 'uses'."
            );
            return new PipelineDocument(header ?? new(), root, stages);
        }

        var folders = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in written.Entries)
        {
            if (StoredNames.Fault(entry.Name) is { } fault)
                problems.Add(entry.Key.At, $"{Words.Quote(entry.Name)} cannot name a stage. {fault}");
            else if (!folders.TryAdd(entry.Name, entry.Name))
                problems.Add(
                    entry.Key.At,
                    $"stages '{folders[entry.Name]}' and '{entry.Name}' would share a folder on Windows. Rename one."
                );
            stages.Add(entry.Name, ReadStage(entry, problems));
        }

        return new PipelineDocument(header ?? new(), root, stages);
    }

    private static StageDefinition ReadStage(YamlEntry entry, ProblemList problems)
    {
        var stage = entry.Value as YamlMap ?? new YamlMap(entry.Key.At, []);
        var owner = $"stage {Words.Quote(entry.Name)}";
        ReportUnknownKeys(stage, StageKeys, owner, problems);
        var uses = stage["uses"] is YamlScalar { IsNull: false } named ? named : null;
        if (uses is null)
            problems.Add(
                entry.Key.At,
                $"{owner} does not say what it uses. Add a line such as 'uses: ingest'; 'pipeline stages' lists the choices."
            );
        IReadOnlyList<YamlNode> columns = stage["for_each"] switch
        {
            YamlList list => list.Items,
            { IsNull: false } one => [one],
            _ => [],
        };
        foreach (var wrong in columns.Where(column => column is not YamlScalar { IsNull: false }))
            problems.Add(
                wrong.At,
                $"'for_each' of {owner} needs the names of columns, such as [stream, species], not {wrong.Described}."
            );

        var resources = stage["resources"] is null
            ? null
            : new SettingsBinder(owner, problems.Add, (_, _) => null).Bind(
                typeof(Resources),
                Section("resources"),
                "resources"
            ) as Resources;
        return new StageDefinition(
            entry.Key,
            uses,
            Section("needs"),
            Section("with"),
            Section("matrix"),
            [.. columns.OfType<YamlScalar>().DistinctBy(column => column.Text)],
            resources ?? new()
        );

        YamlMap Section(string key)
        {
            if (stage[key] is { IsNull: false } and not YamlMap and var wrong)
                problems.Add(
                    wrong.At,
                    $"'{key}' of {owner} needs names with values, such as {{ name: value }}, not {wrong.Described}."
                );
            return stage[key] as YamlMap ?? new YamlMap(entry.Key.At, []);
        }
    }

    private static void ReportUnknownKeys(YamlMap map, string[] known, string owner, ProblemList problems)
    {
        foreach (var entry in map.Entries.Where(entry => !known.Contains(entry.Name)))
            problems.Add(
                entry.Key.At,
                $"{owner} has no key {Words.Quote(entry.Name)}. {Words.Suggest(entry.Name, known)}"
            );
    }
}
