using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Manifests;

/// <summary>Follows the links between a manifest's stages, files and code.</summary>
internal sealed class Lineage
{
    private readonly Manifest manifest;
    private readonly OrderedDictionary<string, StageRecord> stagesById = [];
    private readonly ILookup<string, InputRecord> inputsByStage;

    public Lineage(Manifest manifest)
    {
        this.manifest = manifest;
        foreach (var stage in manifest.Stages)
            stagesById.Add(stage.Id, stage);
        inputsByStage = manifest.Inputs.ToLookup(input => input.Stage);
    }

    /// <summary>The stage, and any table, that an entry of <c>needs</c> names as STAGE or STAGE.TABLE.</summary>
    public static (string Id, string? Table) Split(string need)
    {
        // An instance's labels may hold dots, so only a dot after them starts a table's name.
        var afterLabels = need.LastIndexOf(']') + 1;
        var dot = need.IndexOf('.', afterLabels);
        if (dot < 0)
            return (Id: need, Table: null);
        return (Id: need[..dot], Table: need[(dot + 1)..]);
    }

    public StageRecord? Find(string id) => stagesById.GetValueOrDefault(id);

    /// <summary>The stage that a user names.</summary>
    /// <exception cref="PipelineException">The run has no such stage, or has several instances of it.</exception>
    public StageRecord Named(string id) => Find(id) ?? throw new PipelineException(id, WhyNotFound(id));

    /// <summary>The stages that feed this one directly.</summary>
    public IEnumerable<StageRecord> Sources(StageRecord stage)
    {
        var needs = stage.Needs.Values.SelectMany(needsOfPort => needsOfPort);
        return needs.Select(need => Find(Split(need).Id)).OfType<StageRecord>();
    }

    /// <summary>The files that the stage's settings name.</summary>
    public IEnumerable<InputRecord> Inputs(StageRecord stage) => inputsByStage[stage.Id];

    /// <summary>The plugins whose code is in the stage's cache key.</summary>
    public IEnumerable<CodeRecord> Code(StageRecord stage) =>
        manifest.Plugins.Where(code => stage.Key is not null && stage.Key.Code.ContainsKey(code.Name));

    /// <summary>Some stages and all that they rest on, in the reverse of the manifest's order.</summary>
    public List<StageRecord> Of(IEnumerable<StageRecord> stages)
    {
        var found = stages.ToList();
        var foundIds = found.Select(stage => stage.Id).ToHashSet();

        // The list grows as it is read, until no stage in it has a source outside it.
        for (var i = 0; i < found.Count; i++)
        {
            foreach (var source in Sources(found[i]))
            {
                if (foundIds.Add(source.Id))
                    found.Add(source);
            }
        }

        return [.. found.OrderByDescending(stage => stagesById.IndexOf(stage.Id))];
    }

    /// <summary>The manifest with only these stages, and all that they rest on.</summary>
    public Manifest CutTo(IEnumerable<StageRecord> stages)
    {
        var kept = Of(stages);
        kept.Reverse();
        return manifest with { Stages = kept, Inputs = [.. kept.SelectMany(Inputs)] };
    }

    private string WhyNotFound(string id)
    {
        var instances = manifest.Stages.Where(stage => stage.Name == id).Select(stage => $"'{stage.Id}'").ToList();
        if (instances.Count > 0)
            return $"this stage has several instances. Name one: {Words.List(instances, "or")}.";

        var suggestion = Words.Suggest(id, stagesById.Keys);
        return $"run {manifest.RunId} has no stage {Words.Quote(id)}. {suggestion}";
    }
}
