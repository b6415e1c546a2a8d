using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Manifests;

/// <summary>The links between a manifest's stages, files and code.</summary>
internal sealed class Lineage(Manifest manifest)
{
    private readonly OrderedDictionary<string, StageRecord> byId = new(
        manifest.Stages.Select(stage => KeyValuePair.Create(stage.Id, stage))
    );
    private readonly ILookup<string, InputRecord> inputs = manifest.Inputs.ToLookup(input => input.Stage);

    public StageRecord? Find(string id) => byId.GetValueOrDefault(id);

    /// <summary>The stage and any table that an entry of <c>needs</c> names. An instance's labels may hold dots, so only one after them starts a table's name.</summary>
    public static (string Id, string? Table) Split(string need) =>
        need.IndexOf('.', need.LastIndexOf(']') + 1) is >= 0 and var dot
            ? (need[..dot], need[(dot + 1)..])
            : (need, null);

    /// <exception cref="PipelineException">The run has no such stage, or several instances of it.</exception>
    public StageRecord Named(string id) =>
        Find(id)
        ?? throw new PipelineException(
            id,
            manifest.Stages.Where(stage => stage.Name == id).Select(stage => $"'{stage.Id}'").ToList()
                is { Count: > 0 } instances
                ? $"this stage has several instances. Name one: {Words.List(instances, "or")}."
                : $"run {manifest.RunId} has no stage {Words.Quote(id)}. {Words.Suggest(id, manifest.Stages.Select(stage => stage.Id))}"
        );

    public IEnumerable<StageRecord> Sources(StageRecord stage) =>
        stage.Needs.Values.SelectMany(needs => needs).Select(need => Find(Split(need).Id)).OfType<StageRecord>();

    public IEnumerable<InputRecord> Inputs(StageRecord stage) => inputs[stage.Id];

    public IEnumerable<CodeRecord> Code(StageRecord stage) =>
        manifest.Plugins.Where(code => stage.Key?.Code.ContainsKey(code.Name) == true);

    /// <summary>Some stages and all that they rest on, last first.</summary>
    public List<StageRecord> Of(IEnumerable<StageRecord> stages)
    {
        var chain = stages.ToList();
        var seen = chain.Select(stage => stage.Id).ToHashSet();
        for (var i = 0; i < chain.Count; i++)
            chain.AddRange(Sources(chain[i]).Where(source => seen.Add(source.Id)));
        return [.. chain.OrderByDescending(stage => byId.IndexOf(stage.Id))];
    }

    /// <summary>The manifest with only those.</summary>
    public Manifest CutTo(IEnumerable<StageRecord> stages)
    {
        List<StageRecord> kept = [.. Of(stages).AsEnumerable().Reverse()];
        return manifest with { Stages = kept, Inputs = [.. kept.SelectMany(Inputs)] };
    }
}
