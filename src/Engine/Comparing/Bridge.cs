using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Engine.Comparing;

/// <summary>
/// A bridging analysis: it goes from one run to another a change at a time, and keeps each change for the steps after.
/// </summary>
/// <param name="runTrial">Runs a plan as a trial, given the words for what the step adds.</param>
internal sealed class Bridge(Store store, StageCatalog catalog, Func<Plan, string, Manifest> runTrial)
{
    public List<Explanation> Explain(Manifest before, Manifest after, IEnumerable<Move> moves)
    {
        var steps = TakeSteps(before, after);
        var explanations = new List<Explanation>();
        var inBothRuns = moves.Where(move => move is { Before: not null, After: not null });
        foreach (var stageMoves in inBothRuns.GroupBy(move => move.Stage))
        {
            var estimatesByStep = steps.ConvertAll(step => EstimatesOf(stageMoves.Key, step));
            foreach (var move in stageMoves)
                explanations.Add(Split(move, steps, estimatesByStep));
        }

        return explanations;
    }

    private static string Describe(List<string> changes) => string.Join(", with ", changes);

    private static Explanation Split(Move move, List<Step> steps, List<StepEstimates?> estimatesByStep)
    {
        var before = move.Before!.Value;
        var after = move.After!.Value;
        var parts = new List<Part>();
        var lastValue = before;
        var lastStanding = move.StandingBefore ?? Standing.Failed;
        for (var i = 0; i < steps.Count; i++)
        {
            var estimates = estimatesByStep[i];
            var value = Move.CentreOf(estimates?.Values.GetValueOrDefault(move.Parameter));
            var standing = estimates?.Standings.Of(move.Parameter) ?? Standing.Failed;
            var worse = standing > lastStanding ? standing : lastStanding;
            parts.Add(new Part(steps[i].Change, value - lastValue, worse));
            if (value is null)
                continue;

            lastValue = value.Value;
            lastStanding = standing;
        }

        return new Explanation(
            move.Stage,
            move.Parameter,
            move.IsMain,
            before,
            after,
            move.Mcse,
            parts,
            move.StandingBefore,
            move.StandingAfter
        );
    }

    /// <summary>The last step always ends at the second run itself.</summary>
    private List<Step> TakeSteps(Manifest before, Manifest after)
    {
        var steps = new List<Step>();
        if (HasOtherCode(before) || ScriptEdits.Installations(new RunPair(before, after)).Any())
            steps.Add(CodeStep(before));

        var edits = Edits.Between(before, after, store).FindAll(edit => edit.Apply is not null);
        var setUp = before;
        var pending = new List<string>();
        for (var i = 0; i < edits.Count; i++)
        {
            setUp = edits[i].Apply!(setUp);
            pending.Add(edits[i].Change.Summary);
            var description = Describe(pending);

            // With every change made, a trial would only repeat the second run, unless other code made that run.
            var isSecondRun = i == edits.Count - 1 && !HasOtherCode(after);
            var result = isSecondRun ? after : TryRun(setUp, description);

            // A change that cannot stand alone, such as an index longer than the landings, waits for the next.
            if (result is null)
                continue;

            steps.Add(new Step(description, result));
            pending.Clear();
        }

        if (steps.Count == 0 || steps[^1].Result != after)
        {
            pending.Add(HasOtherCode(after) ? "the second run's code" : "nothing that the manifests record");
            steps.Add(new Step(Describe(pending), after));
        }

        return steps;
    }

    /// <summary>Old code cannot be run, so its effect is what this code makes of the run's own set-up.</summary>
    private Step CodeStep(Manifest before)
    {
        var result = TryRun(before, "the first run, with this code");
        if (result is null)
        {
            throw new PipelineException(
                before.RunId,
                "this release cannot run it again. 'pipeline reproduce' says why."
            );
        }

        return new Step("the code", result);
    }

    /// <summary>Whether a run used a build of a plugin that is not loaded here.</summary>
    private bool HasOtherCode(Manifest run) => !run.Plugins.All(IsLoaded);

    private bool IsLoaded(CodeRecord plugin) => catalog.All.Any(kind => kind.Code.Hash == plugin.Hash);

    /// <summary>Null if the set-up is refused, or gives no results.</summary>
    private Manifest? TryRun(Manifest setUp, string description)
    {
        Plan plan;
        try
        {
            plan = Replanner.Plan(setUp, store, catalog);
        }
        catch (PipelineException fault) when (fault.ExitCode == ExitCode.BadInput)
        {
            return null;
        }

        var result = runTrial(plan, description);
        if (result.Status == RunStatus.Interrupted)
        {
            throw new PipelineException(
                "pipeline diff",
                "interrupted. The steps that finished will be reused.",
                ExitCode.Interrupted
            );
        }

        return result.ResultHash is null ? null : result;
    }

    /// <summary>Null if the step's run has no such stage.</summary>
    private StepEstimates? EstimatesOf(string stageId, Step step)
    {
        var stage = step.Lineage.Find(stageId);
        if (stage is null)
            return null;
        return new StepEstimates(StoredEstimates.Of(stage, store), new EstimateStandings(stage, step.Lineage, store));
    }

    /// <summary>One stage's estimates after one step.</summary>
    private sealed record StepEstimates(OrderedDictionary<string, Estimate> Values, EstimateStandings Standings);

    /// <summary>What one step changed, and the run that had this change and all those before it.</summary>
    private sealed record Step(string Change, Manifest Result)
    {
        public Lineage Lineage { get; } = new(Result);
    }
}
