using System.Collections.Concurrent;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Cluster;

/// <summary>All that a node needs to run one stage instance, beside the store's objects.</summary>
/// <param name="Manifest">Cut down to that instance, which comes last, and those that it rests on.</param>
/// <param name="Results">Of those, by id.</param>
internal sealed record JobOrder(
    Manifest Manifest,
    IReadOnlyDictionary<string, StageResult> Results,
    bool UseCache,
    int Threads,
    string Seal
);

/// <summary>How a job ended. Its result is in the cache.</summary>
/// <param name="Refusal">Faults in the user's input, which the run that sent the job puts in terms of their files.</param>
internal sealed record JobAnswer(
    ExitCode ExitCode,
    double Seconds,
    IReadOnlyList<InputProblem> Refusal,
    IReadOnlyList<Problem> Problems,
    string Seal
)
{
    public static JobAnswer Failure(string place, string message) =>
        new(ExitCode.StageFailed, 0, [], [new Problem(place, message)], SealedJson.Blank);
}

/// <summary>The node's side of a job.</summary>
internal static class Job
{
    public static string AnswerPath(string orderPath) => Path.ChangeExtension(orderPath, ".answer");

    public static JobAnswer Work(string orderPath, Store store, StageCatalog catalog, CodeRecord program)
    {
        using var writer = new StoreWriter(store, DateTimeOffset.UtcNow) { KeepsRun = false };
        var answer = Attempt(
            SealedJson.Read(orderPath, StoredJson.Default.JobOrder)
                ?? throw new PipelineException(orderPath, "this is no job order. Only 'pipeline run' makes them."),
            writer,
            catalog,
            program
        );
        writer.Place(AnswerPath(orderPath), SealedJson.Seal(answer, StoredJson.Default.JobAnswer), flush: true);
        return answer;
    }

    private static JobAnswer Attempt(JobOrder order, StoreWriter writer, StageCatalog catalog, CodeRecord program)
    {
        var here = catalog.All.Select(kind => kind.Code.Hash).Append(program.Hash).ToHashSet();
        if (
            order
                .Manifest.Plugins.Prepend(order.Manifest.Program)
                .Where(code => !here.Contains(code.Hash))
                .Select(code => code.Name)
                .ToList() is
            { Count: > 0 } other
        )
        {
            return JobAnswer.Failure(
                $"node {Environment.MachineName}",
                $"its code differs from the run's in {Words.List(other)}, so it computed nothing. Give every node the same installation, and do not update it during a run."
            );
        }

        var stage = Replanner.Plan(order.Manifest, writer.Store, catalog).Stages[^1];
        var finished = new ConcurrentDictionary<PlannedStage, FinishedStage>();
        var inputs = new StageInputs(stage, source =>
            finished.GetOrAdd(source, _ => new FinishedStage(source, order.Results[source.Id], table =>
                writer.Store.ReadTable(table.Sha256)
            ))
        );
        using var spare = new SemaphoreSlim(order.Threads - 1);
        var outcome = new StageExecutor(
            writer,
            order.UseCache,
            new Workers(spare, CancellationToken.None),
            IRunObserver.None
        ).Execute(inputs);
        if (outcome.Fault is { } fault && StageMessages.IsPluginFault(fault))
            Console.Error.WriteLine(fault);
        return outcome.Fault switch
        {
            null => new JobAnswer(ExitCode.Done, outcome.Seconds, [], [], SealedJson.Blank),
            InputException refusal => new JobAnswer(
                ExitCode.BadInput,
                outcome.Seconds,
                refusal.Problems,
                [],
                SealedJson.Blank
            ),
            _ => new JobAnswer(
                outcome.ExitCode,
                outcome.Seconds,
                [],
                new StageMessages(inputs).Explain(outcome.Fault).Problems,
                SealedJson.Blank
            ),
        };
    }
}
