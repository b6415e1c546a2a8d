using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Threading;

namespace Pipeline.Engine.Previewing;

/// <summary>What a run would do with a stage.</summary>
/// <param name="Key">Null where it depends on a stage that has yet to run.</param>
/// <param name="Finished">Its result, if that is cached or quick to get.</param>
internal sealed record StagePreview(
    PlannedStage Stage,
    KeyRecord? Key,
    bool IsCached,
    FinishedStage? Finished,
    IReadOnlyList<FindingRecord> Findings,
    PipelineException? Fault = null
);

/// <summary>Goes through a plan without writing anything. Stages that only read and check data are run in memory.</summary>
internal static class Preview
{
    /// <param name="store">Null to ignore the cache.</param>
    public static IReadOnlyList<StagePreview> Of(Plan plan, Store? store)
    {
        var previews = new Dictionary<PlannedStage, StagePreview>();
        foreach (var stage in plan.Stages)
        {
            previews[stage] = stage.Sources.All(source => previews[source].Finished is not null)
                ? Look(new StageInputs(stage, source => previews[source].Finished), store)
                : new StagePreview(stage, null, false, null, []);
        }

        return [.. plan.Stages.Select(stage => previews[stage])];
    }

    public static StagePreview Look(StageInputs inputs, Store? store)
    {
        var stage = inputs.Stage;
        var key = inputs.Key;
        if (store?.ReadCache(key.Hash) is { } cached && cached.Objects.All(hash => store.ReadObject(hash) is not null))
            return new StagePreview(
                stage,
                key,
                true,
                new FinishedStage(stage, cached, table => store.ReadTable(table.Sha256)),
                []
            );

        var messages = new StageMessages(inputs);
        try
        {
            if (!stage.Kind.Info.IsQuick)
            {
                stage.Kind.Stage.CheckUntyped(stage.Settings, inputs);
                return new StagePreview(stage, key, false, null, []);
            }

            var context = new StageContext(inputs, Workers.Serial, (_, _) => { });
            var result = context.Run(_ => "", _ => "");
            return new StagePreview(
                stage,
                key,
                false,
                new FinishedStage(stage, result, table => context.Written.Table(table.Name)),
                [.. result.Findings.Select(messages.Record)]
            );
        }
        catch (Exception fault)
        {
            return new StagePreview(stage, key, false, null, [], messages.Explain(fault));
        }
    }
}
