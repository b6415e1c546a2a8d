using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Comparing;

/// <summary>An estimate's move, split among the changes.</summary>
/// <param name="Mcse">The Monte Carlo error of the whole move, which is about that of each part too.</param>
internal sealed record Explanation(
    string Stage,
    string Parameter,
    bool IsMain,
    double Before,
    double After,
    double? Mcse,
    IReadOnlyList<Part> Parts
);

/// <param name="Amount">Null where the estimate had no value after this step. The next step's amount then covers both.</param>
internal sealed record Part(string Change, double? Amount);

/// <summary>A bridging analysis: it goes from one run to another a change at a time, and keeps each change for the steps after.</summary>
/// <param name="run">Runs a plan as a trial, given what the step adds.</param>
internal sealed class Bridge(Store store, StageCatalog catalog, Func<Plan, string, Manifest> run)
{
    private readonly List<(string Change, Manifest Result)> steps = [];

    public List<Explanation> Explain(Manifest before, Manifest after, IEnumerable<Move> moves)
    {
        // Old code cannot be run, so its effect is what this code makes of each run's own set-up.
        if (HasOtherCode(before))
            steps.Add(
                (
                    "the code",
                    Try(before, "the first run, with this code")
                        ?? throw new PipelineException(
                            before.RunId,
                            "this release cannot run it again. 'pipeline reproduce' says why."
                        )
                )
            );

        var edits = new Edits(before, after, store).All.Where(edit => edit.Apply is not null).ToList();
        var (setUp, pending) = (before, new List<string>());
        foreach (var edit in edits)
        {
            setUp = edit.Apply!(setUp);
            pending.Add(edit.Change.Summary);
            var label = string.Join(", with ", pending);

            // A change that cannot stand alone, such as an index longer than the landings, waits for the next.
            if ((edit == edits[^1] && !HasOtherCode(after) ? after : Try(setUp, label)) is { } result)
            {
                steps.Add((label, result));
                pending.Clear();
            }
        }

        if (steps.Count == 0 || steps[^1].Result != after)
            steps.Add(
                (
                    string.Join(
                        ", with ",
                        pending.Append(
                            HasOtherCode(after) ? "the second run's code" : "nothing that the manifests record"
                        )
                    ),
                    after
                )
            );
        return
        [
            .. moves
                .Where(move => move is { Before: not null, After: not null })
                .GroupBy(move => move.Stage)
                .SelectMany(Split),
        ];
    }

    private bool HasOtherCode(Manifest manifest) =>
        manifest.Plugins.Any(code => !catalog.All.Any(kind => kind.Code.Hash == code.Hash));

    private Manifest? Try(Manifest setUp, string label)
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

        var result = run(plan, label);
        return result.Status == RunStatus.Interrupted
                ? throw new PipelineException(
                    "pipeline diff",
                    "interrupted. The steps that finished will be reused.",
                    ExitCode.Interrupted
                )
            : result.ResultHash is null ? null
            : result;
    }

    private IEnumerable<Explanation> Split(IGrouping<string, Move> stage)
    {
        var found = steps.ConvertAll(step =>
            step.Result.Stages.FirstOrDefault(other => other.Id == stage.Key) is { } record
                ? StoredEstimates.Of(record, store)
                : []
        );
        foreach (var move in stage)
        {
            var (last, parts) = (move.Before!.Value, new List<Part>());
            foreach (var (step, estimates) in steps.Zip(found))
            {
                var value = estimates.GetValueOrDefault(move.Parameter) is { } row ? row.Value ?? row.Mean : null;
                parts.Add(new Part(step.Change, value - last));
                last = value ?? last;
            }

            yield return new Explanation(
                move.Stage,
                move.Parameter,
                move.IsMain,
                move.Before.Value,
                move.After!.Value,
                move.Mcse,
                parts
            );
        }
    }
}
