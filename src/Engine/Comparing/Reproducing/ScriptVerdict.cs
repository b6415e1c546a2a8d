using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>Whether a stage's script wrote the same tables again. Nothing promises that it will.</summary>
/// <param name="Agreement">The worst among the tables of all the stage's instances.</param>
internal sealed record ScriptVerdict(string Stage, Agreement Agreement)
{
    public static List<ScriptVerdict> Of(Manifest original, Judgement judgement)
    {
        var scripted = original.Stages.Where(stage => stage.Script is not null).Select(stage => stage.Id).ToHashSet();
        var tables = judgement.Tables.Where(table => scripted.Contains(table.Stage));
        var byStage = tables.GroupBy(table => StageRecord.NameIn(table.Stage));
        return [.. byStage.Select(stage => new ScriptVerdict(stage.Key, stage.Max(table => table.Agreement)))];
    }
}
