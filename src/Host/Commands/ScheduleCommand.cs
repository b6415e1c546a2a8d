using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Pipeline.Engine;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Running;
using Pipeline.Host.Plugins;
using Pipeline.Host.Scheduling;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed class ScheduleCommand : PipelineCommand
{
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "A folder of pipeline files. Those with a 'schedule' are run.",
    };
    private readonly Option<bool> once = new("--once") { Description = "Run what is due now, and exit." };
    private readonly ExecutionOptions execution;

    public ScheduleCommand()
        : base("schedule", "Run a folder's pipelines as they fall due, raise their alerts, and keep an index page.")
    {
        Add(folder);
        Add(once);
        execution = new ExecutionOptions(this);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var path = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(arguments.GetRequiredValue(folder) is { Length: > 0 } given ? given : ".")
        );
        if (!Directory.Exists(path))
            throw new PipelineException(
                LoadedFile.Show(path),
                "there is no such folder. Name the one that holds the pipeline files."
            );

        var (store, catalog) = (Store(arguments), Catalog(arguments));
        var options = execution.Read(arguments, SharedArguments(arguments)) with { IsScheduled = true };
        var runner = new Runner(store, CodeIdentity.OfProgram(), TimeProvider.System);
        var scheduler = new Scheduler(
            path,
            store,
            TimeProvider.System,
            (file, stop) =>
                runner.Run(Planner.Plan(new PlanRequest(file, []), catalog), options, IRunObserver.None, stop),
            Log
        );
        var index = LoadedFile.Show(Path.Combine(store.Root, IndexPage.File));
        if (arguments.GetValue(once))
        {
            var code = Interruptibly(scheduler.Pass);
            var states = PipelineState.All(store).ToList();
            if (WantsJson(arguments))
                Screen.Json(
                    states.Select(state => new
                    {
                        state.Name,
                        state.File,
                        state.NextDue,
                        state.Error,
                        LastRun = state.Last,
                    })
                );
            else
                Screen.Line(
                    states.Count == 0
                        ? $"No pipeline in {LoadedFile.Show(path)} has a 'schedule'."
                        : $"The status of {Words.Count(states.Count, "pipeline")} is in {index}"
                );
            return code;
        }

        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddHostedService(_ => new SchedulerService(scheduler, Log));
        Log($"Watching {LoadedFile.Show(path)} until Ctrl-C. The status is in {index}");
        builder.Build().Run();
        return ExitCode.Done;
    }

    private static void Log(string line) =>
        Screen.Error($"{DateTime.UtcNow:yyyy-MM-dd'T'HH:mm:ss'Z'} {line.ReplaceLineEndings(" ")}");
}
