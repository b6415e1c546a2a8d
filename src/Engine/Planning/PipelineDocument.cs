using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>A pipeline file's parts, checked for their shape but not yet for their meaning.</summary>
/// <param name="Root">The whole file as written, so that a message can point into it.</param>
/// <param name="Stages">By name, in the file's order.</param>
internal sealed record PipelineDocument(
    PipelineHeader Header,
    YamlMap Root,
    OrderedDictionary<string, StageDefinition> Stages
)
{
    private const string StagesKey = "stages";

    /// <exception cref="PipelineException">The file is no map, so nothing in it can be checked.</exception>
    public static PipelineDocument Read(YamlNode node, ProblemList problems)
    {
        if (node is not YamlMap root)
        {
            throw new PipelineException(
                node.At.ToString(),
                $"a pipeline has the keys 'name', 'seed' and 'stages', but this file holds {node.Described}."
            );
        }

        var header = ReadHeader(root, problems);
        var stages = ReadStages(root, problems);
        return new PipelineDocument(header, root, stages);
    }

    /// <summary>A header with problems is read as the default one, so that the stages can still be checked.</summary>
    private static PipelineHeader ReadHeader(YamlMap root, ProblemList problems)
    {
        var headerKeys = Member.Of(typeof(PipelineHeader)).Select(member => member.Name).ToList();
        problems.AddUnknownKeys(root, [.. headerKeys, StagesKey], "a pipeline");

        var written = root.Keeping(entry => headerKeys.Contains(entry.Name));
        var bound = new SettingsBinder("the pipeline", problems.Add).Bind(typeof(PipelineHeader), written);
        return bound as PipelineHeader ?? new PipelineHeader();
    }

    private static OrderedDictionary<string, StageDefinition> ReadStages(YamlMap root, ProblemList problems)
    {
        var stages = new OrderedDictionary<string, StageDefinition>();
        var written = root[StagesKey];
        if (written is not YamlMap { Entries.Count: > 0 } map)
        {
            var at = written?.At ?? root.At;
            problems.Add(at, "the pipeline has no stages. Under 'stages:', give each a name and what it 'uses'.");
            return stages;
        }

        var folders = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in map.Entries)
        {
            ClaimFolder(entry.Key, folders, problems);
            stages.Add(entry.Name, new StageDefinitionReader(entry, problems).Read());
        }

        return stages;
    }

    /// <summary>Checks that a stage's name can be that of its folder in a run, and adds it to those taken.</summary>
    private static void ClaimFolder(YamlScalar key, HashSet<string> taken, ProblemList problems)
    {
        var name = key.Text;
        var fault = StoredNames.Fault(name);
        if (fault is not null)
            problems.Add(key.At, $"{Words.Quote(name)} cannot name a stage. {fault}");
        else if (taken.TryGetValue(name, out var earlier))
            problems.Add(key.At, $"stages '{earlier}' and '{name}' would share a folder on Windows. Rename one.");
        else
            taken.Add(name);
    }
}
