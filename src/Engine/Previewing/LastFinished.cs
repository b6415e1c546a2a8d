using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Previewing;

/// <summary>Looks up the last time that each stage finished, in a pipeline of the same name.</summary>
internal static class LastFinished
{
    /// <summary>A stage that has never finished would otherwise have every manifest in the store read.</summary>
    private const int MostRunsSearched = 200;

    /// <summary>By id, each stage's record in the newest run in which it finished.</summary>
    public static Dictionary<string, StageRecord> Of(Plan plan, Store store)
    {
        var history = new RunHistory(store);
        var found = new Dictionary<string, StageRecord>();
        foreach (var runId in history.Ids.Take(MostRunsSearched))
        {
            var manifest = history.TryRead(runId);
            if (manifest is null || manifest.Pipeline.Name != plan.Name)
                continue;

            foreach (var stage in manifest.Stages.Where(stage => stage.IsFinished))
                found.TryAdd(stage.Id, stage);
            if (plan.Stages.All(stage => found.ContainsKey(stage.Id)))
                break;
        }

        return found;
    }

    /// <summary>
    /// Gives each script the interpreter's version with which it last finished, unless that has been asked for already.
    /// Asking runs a program, which needs consent.
    /// </summary>
    public static void AssumeSameInterpreters(Plan plan, Store store)
    {
        var unasked = plan.Stages.Where(stage => stage.Script is not null && stage.Interpreter is null).ToList();
        if (unasked.Count == 0)
            return;

        var records = Of(plan, store);
        foreach (var stage in unasked)
            stage.AssumedInterpreter = records.GetValueOrDefault(stage.Id)?.Script?.Interpreter;
    }
}
