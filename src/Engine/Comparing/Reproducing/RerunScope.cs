using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Standings;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// What of a run is run again. That is all of it, with the stages that failed or were skipped, since the record may
/// lie about those. Only an interrupted run is repeated just as far as it went.
/// </summary>
internal static class RerunScope
{
    /// <exception cref="PipelineException">No stage of the run finished.</exception>
    public static Manifest Of(Manifest run)
    {
        if (!run.Stages.Any(stage => stage.IsFinished))
            throw new PipelineException(run.RunId, "no stage of this run finished, so there is nothing to reproduce.");
        if (run.Status != RunStatus.Interrupted)
            return run;
        return new Lineage(run).CutTo(run.Stages.Where(stage => stage.Status != StageStatus.Skipped));
    }

    /// <summary>The rerun, with the standings that it would have if its checks had been cut short too.</summary>
    public static Manifest JudgedAsIfInterrupted(Manifest rerun, Manifest run, StageCatalog catalog)
    {
        if (rerun.Stages.Count == run.Stages.Count)
            return rerun;

        var remade = new Lineage(rerun);
        var stages = run.Stages.Select(stage => Unjudged(remade.Find(stage.Id) ?? stage)).ToList();
        var judged = StandingJudge.Judge(stages, RulesOf);
        return rerun with { Stages = judged.FindAll(stage => remade.Find(stage.Id) is not null) };

        StandingRules RulesOf(StageRecord stage)
        {
            var kind = catalog.Find(stage.Uses);
            return kind is null ? StandingRules.InReleaseOne(stage.Uses) : StandingRules.Of(kind.Info);
        }
    }

    private static StageRecord Unjudged(StageRecord stage)
    {
        if (stage.Conclusion is null || stage.WithheldStatements is null)
            return stage;
        return stage with
        {
            Conclusion = stage.Conclusion with { Statements = stage.WithheldStatements },
            WithheldStatements = null,
        };
    }
}
