using Pipeline.Engine.Cluster;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>A stage as the pipeline file writes it.</summary>
/// <param name="Key">The stage's name, with its position.</param>
/// <param name="Uses">Null if the file does not say, which is reported as a problem.</param>
/// <param name="ForEach">The columns whose values split it into groups.</param>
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

/// <summary>
/// Reads one entry of a pipeline's <c>stages</c>. A part of the wrong shape is reported and then read as empty, so that
/// the rest can still be checked.
/// </summary>
internal sealed class StageDefinitionReader(YamlEntry entry, ProblemList problems)
{
    private static readonly string[] Keys = ["uses", "needs", "with", "matrix", "for_each", "resources"];

    private readonly YamlMap stage = entry.Value as YamlMap ?? YamlMap.Empty(entry.Key.At);
    private readonly string owner = $"stage {Words.Quote(entry.Name)}";

    public StageDefinition Read()
    {
        problems.AddUnknownKeys(stage, Keys, owner);
        var uses = ReadUses();
        var forEach = ReadForEach();
        var resources = ReadResources();
        var needs = ReadMap("needs");
        var settings = ReadMap("with");
        var matrix = ReadMap("matrix");
        return new StageDefinition(entry.Key, uses, needs, settings, matrix, forEach, resources);
    }

    private YamlScalar? ReadUses()
    {
        if (stage["uses"] is YamlScalar { IsNull: false } uses)
            return uses;

        problems.Add(
            entry.Key.At,
            $"{owner} does not say what it uses. "
                + "Add a line such as 'uses: ingest'; 'pipeline stages' lists the choices."
        );
        return null;
    }

    private List<YamlScalar> ReadForEach()
    {
        var written = stage["for_each"];
        if (written is null || written.IsNull)
            return [];

        var columns = written is YamlList list ? list.Items : [written];
        foreach (var wrong in columns.Where(column => column is not YamlScalar { IsNull: false }))
        {
            problems.Add(
                wrong.At,
                $"'for_each' of {owner} needs the names of columns, such as [stream, species], not {wrong.Described}."
            );
        }

        return [.. columns.OfType<YamlScalar>().DistinctBy(column => column.Text)];
    }

    private Resources ReadResources()
    {
        const string key = "resources";
        if (stage[key] is null)
            return new Resources();

        var bound = new SettingsBinder(owner, problems.Add).Bind(typeof(Resources), ReadMap(key), path: key);
        return bound as Resources ?? new Resources();
    }

    private YamlMap ReadMap(string key)
    {
        var written = stage[key];
        if (written is YamlMap map)
            return map;

        if (written is { IsNull: false })
        {
            problems.Add(
                written.At,
                $"'{key}' of {owner} needs names with values, such as {{ name: value }}, not {written.Described}."
            );
        }

        return YamlMap.Empty(entry.Key.At);
    }
}
