using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Pipeline.Engine;
using Pipeline.Engine.External;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Host.Plugins;
using Pipeline.Host.Scheduling;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;
using GenericHost = Microsoft.Extensions.Hosting.Host;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline schedule</c>, which runs the <see cref="Scheduler"/> once or until it is stopped.</summary>
internal sealed class ScheduleCommand : PipelineCommand
{
    private readonly Argument<string> folderArgument = new("DIR")
    {
        Description = "A folder of pipeline files. Those with a 'schedule' are run.",
    };
    private readonly Option<bool> onceOption = new("--once") { Description = "Run what is due now, and exit." };
    private readonly ExecutionOptions execution = new();

    public ScheduleCommand()
        : base("schedule", "Run a folder's pipelines as they fall due, raise their alerts, and keep an index page.")
    {
        Add(folderArgument);
        Add(onceOption);
        execution.AddTo(this);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var folder = ExistingFolder(arguments.GetRequiredValue(folderArgument));
        var store = OpenStore(arguments);
        var scheduler = CreateScheduler(arguments, folder, store);
        if (!arguments.GetValue(onceOption))
        {
            WatchUntilStopped(scheduler, folder, store);
            return ExitCode.Done;
        }

        var exitCode = Interruptibly(scheduler.Pass);
        var states = PipelineState.All(store).Select(state => state.WithStandings(store, rules: [])).ToList();
        if (WantsJson(arguments))
            Screen.Json(states.Select(ToJson));
        else if (states.Count == 0)
            Screen.Line($"No pipeline in {LoadedFile.Show(folder)} has a 'schedule'.");
        else if (scheduler.Index.IsStale)
            Screen.Line($"{ShownIndex(store)} is out of date. Close it, and give this command again.");
        else
            Screen.Line($"The status of {Words.Count(states.Count, "pipeline")} is in {ShownIndex(store)}");
        return exitCode;
    }

    private static string ExistingFolder(string given)
    {
        var fullPath = Path.GetFullPath(given.Length > 0 ? given : ".");
        var folder = Path.TrimEndingDirectorySeparator(fullPath);
        if (!Directory.Exists(folder))
        {
            throw new PipelineException(
                LoadedFile.Show(folder),
                "there is no such folder. Name the one that holds the pipeline files."
            );
        }

        return folder;
    }

    private static void WatchUntilStopped(Scheduler scheduler, string folder, Store store)
    {
        var builder = GenericHost.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddHostedService(_ => new SchedulerService(scheduler, Log));
        Log($"Watching {LoadedFile.Show(folder)} until Ctrl-C. The status is in {ShownIndex(store)}");
        builder.Build().Run();
    }

    private static string ShownIndex(Store store) => LoadedFile.Show(Path.Combine(store.Root, IndexPage.File));

    private static object ToJson(PipelineState state) =>
        new
        {
            state.Name,
            state.File,
            state.NextDue,
            state.Error,
            LastRun = state.Last,
            UnpostedAlerts = state.Outbox?.CountAlerts() ?? 0,
        };

    private static void Log(string message)
    {
        var oneLine = message.ReplaceLineEndings(" ");
        Screen.Error($"{DateTime.UtcNow:yyyy-MM-dd'T'HH:mm:ss'Z'} {oneLine}");
    }

    private Scheduler CreateScheduler(ParseResult arguments, string folder, Store store)
    {
        var catalog = LoadCatalog(arguments);
        var options = execution.Read(arguments, SharedArguments(arguments)) with { IsScheduled = true };
        var planner = new ExternalPlanner(catalog, store, Log) { IsAllowed = options.AllowsExternal, Refreshes = true };
        if (!options.AllowsExternal)
            Consent.RefuseAny([
                .. ScheduledFiles.In(folder).SelectMany(file => ScheduledFiles.ExternalActions(file, catalog)),
            ]);

        var runner = new Runner(store, CodeIdentity.OfProgram(), TimeProvider.System);
        return new Scheduler(folder, store, TimeProvider.System, RunFile, Log);

        RunResult RunFile(string file, CancellationToken cancellation)
        {
            var plan = planner.ToRun(new PlanRequest(file, Overrides: []), cancellation);
            return runner.Run(plan, options, IRunObserver.None, cancellation);
        }
    }
}
