using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Threading;

namespace Pipeline.Engine.Previewing;

/// <summary>What can be known of a stage before a run.</summary>
/// <param name="Key">Its cache key, or null if that depends on a stage that has yet to run.</param>
internal sealed record StagePreview(PlannedStage Stage, KeyRecord? Key)
{
    public bool IsCached { get; init; }

    /// <summary>Its result, if that is cached or quick to compute.</summary>
    public FinishedStage? Finished { get; init; }

    /// <summary>What it noticed, if it was run in memory.</summary>
    public IReadOnlyList<FindingRecord> Findings { get; init; } = [];

    /// <summary>Why a run would fail at this stage, if that is known already.</summary>
    public PipelineException? Fault { get; init; }
}

/// <summary>
/// Goes through a plan without writing anything. Quick stages, which only read and check data, are run in memory. The
/// others are only asked whether they accept their inputs.
/// </summary>
internal static class Preview
{
    /// <param name="store">Null to ignore the cache.</param>
    public static IReadOnlyList<StagePreview> Of(Plan plan, Store? store)
    {
        var previews = new Dictionary<PlannedStage, StagePreview>();
        var order = new TallyOrder(plan.Stages);
        foreach (var stage in order.Waves.SelectMany(wave => wave))
        {
            if (stage.AwaitsSource || stage.Sources.Any(source => ResultOf(source) is null))
            {
                previews[stage] = new StagePreview(stage, Key: null);
                continue;
            }

            var inputs = new StageInputs(stage, ResultOf) { Standings = order.StandingsFor(stage, ResultOf) };
            previews[stage] = OfStage(inputs, store);
        }

        return [.. plan.Stages.Select(stage => previews[stage])];

        FinishedStage? ResultOf(PlannedStage source) => previews[source].Finished;
    }

    /// <summary>The preview of one stage, all of whose inputs are known.</summary>
    /// <param name="store">Null to ignore the cache.</param>
    public static StagePreview OfStage(StageInputs inputs, Store? store)
    {
        var stage = inputs.Stage;
        var preview = new StagePreview(stage, inputs.Key);
        var cached = store is null ? null : FindCached(inputs, store);
        if (cached is not null)
            return preview with { IsCached = true, Finished = cached };

        var messages = new StageMessages(inputs);
        try
        {
            if (!stage.Kind.Info.IsQuick)
            {
                inputs.Check();
                return preview;
            }

            var finished = RunInMemory(inputs);
            return preview with { Finished = finished, Findings = messages.Records(finished.Result.Findings) };
        }
        catch (Exception fault)
        {
            return preview with { Fault = messages.Explain(fault) };
        }
    }

    /// <summary>Null unless the cache has the stage's result, and all of its files are intact.</summary>
    private static FinishedStage? FindCached(StageInputs inputs, Store store)
    {
        var result = store.ReadCache(inputs.Key.Hash);
        if (result is null || result.Objects.Any(hash => store.ReadObject(hash) is null))
            return null;
        return FinishedStage.InStore(inputs.Stage, result, store);
    }

    private static FinishedStage RunInMemory(StageInputs inputs)
    {
        var context = new StageContext(inputs, Workers.Serial, progress: (_, _) => { });

        // No file is made, so none has a hash.
        var result = context.Run(keepTable: _ => "", keepFigure: _ => "");
        return new FinishedStage(inputs.Stage, result, table => context.Written.Table(table.Name));
    }
}
