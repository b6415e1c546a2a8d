using Pipeline.Engine.External.Scripts;
using Pipeline.Engine.External.Sources;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;

namespace Pipeline.Engine.External;

/// <summary>
/// Plans a pipeline that may have scripts, URLs or queries. It is planned first without their data, so that every
/// mistake in the file is reported, and consent is sought, before anything is asked for. It is then planned with the
/// data, which may decide its groups.
/// </summary>
/// <param name="say">Takes a notice for the user, such as that a stored copy is used.</param>
internal sealed class ExternalPlanner(StageCatalog catalog, Store store, Action<string> say)
{
    /// <summary>Whether the user has given <see cref="Consent.Flag"/>.</summary>
    public bool IsAllowed { get; init; }

    /// <summary>Whether every source is read again, even if the store has a copy.</summary>
    public bool Refreshes { get; init; }

    /// <exception cref="PipelineException">The pipeline is wrong, lacks consent, or has a source down.</exception>
    public Plan ToRun(PlanRequest request, CancellationToken cancellation) =>
        Make(request, needsConsent: true, cancellation);

    /// <summary>
    /// Without consent this uses only stored copies, and a stage that has none still awaits its source.
    /// </summary>
    public Plan ToCheck(PlanRequest request, CancellationToken cancellation) =>
        Make(request, needsConsent: false, cancellation);

    private Plan Make(PlanRequest request, bool needsConsent, CancellationToken cancellation)
    {
        var file = LoadedFile.Named(request.File, YamlReader.MostBytes);
        var inputFiles = new InputFiles();
        var plan = Planner.Plan(request, file, inputFiles, catalog);
        if (!plan.IsExternal)
            return plan;
        if (needsConsent && !IsAllowed)
            Consent.RefuseAny(Consent.Actions(plan.Stages));

        var awaiting = plan.Stages.Where(stage => stage.AwaitsSource).ToList();
        if (awaiting.Count > 0)
        {
            AddCopies(awaiting, new SourceCopies(store, plan.UrlSecrets), inputFiles, cancellation);
            plan = Planner.Plan(request, file, inputFiles, catalog);
        }

        if (IsAllowed)
            Interpreters.Find(plan);
        return plan;
    }

    /// <summary>Every source is tried, so that all those that are down are reported together.</summary>
    private void AddCopies(
        List<PlannedStage> awaiting,
        SourceCopies copies,
        InputFiles inputFiles,
        CancellationToken cancellation
    )
    {
        var problems = new List<Problem>();
        var exitCode = ExitCode.StageFailed;
        foreach (var stage in awaiting.DistinctBy(stage => Hashes.Of(stage.Remote!.Request)))
        {
            try
            {
                if (CopyFor(stage, copies, cancellation) is { } copy)
                    inputFiles.Add(stage.Remote!, copy);
            }
            catch (SourceException failure)
            {
                problems.Add(new Problem($"{stage.At}: stage '{stage.Id}'", failure.Message));
                exitCode = failure.IsBadInput ? ExitCode.BadInput : exitCode;
            }
            catch (OperationCanceledException)
            {
                throw new PipelineException(stage.Id, "interrupted while fetching its data.", ExitCode.Interrupted);
            }
        }

        if (problems.Count > 0)
            throw new SourcesDownException(problems, exitCode);
    }

    /// <summary>Null if the store has no copy, and none may be fetched.</summary>
    private LoadedFile? CopyFor(PlannedStage stage, SourceCopies copies, CancellationToken cancellation)
    {
        var stored = Refreshes ? null : copies.Stored(stage.Remote!);
        if (stored is not null)
        {
            say($"{stage.Id}: using the copy {stored.Fetched!.Description}. 'run --refresh' reads it again.");
            return stored;
        }

        if (!IsAllowed)
            return null;

        say($"{stage.Id}: fetching its data.");
        return copies.Fetch(stage.Remote!, notice => say($"{stage.Id}: {notice}"), cancellation);
    }
}
