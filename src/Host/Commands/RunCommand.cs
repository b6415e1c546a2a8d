using System.CommandLine;
using System.Runtime.InteropServices;
using Pipeline.Engine;
using Pipeline.Engine.Running;
using Pipeline.Host.Plugins;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

internal sealed class RunCommand : PlanningCommand
{
    private const int MostThreads = 1024;

    private readonly Option<int?> threads = new("--threads") { Description = "The most threads to use. All cores if not set. Results do not depend on it.", HelpName = "N" };
    private readonly Option<bool> noCache = new("--no-cache") { Description = "Run every stage, even those whose results are stored." };

    public RunCommand()
        : base("run", "Run a pipeline, reusing the stages whose results are stored.")
    {
        Add(threads);
        Add(noCache);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var options = new RunOptions(arguments.GetValue(threads) ?? Environment.ProcessorCount, !arguments.GetValue(noCache));
        if (options.Threads is < 1 or > MostThreads)
            throw new PipelineException("--threads", $"give a whole number from 1 to {MostThreads}.");

        using var interruption = new CancellationTokenSource();
        using var ctrlC = Catch(PosixSignal.SIGINT, interruption);
        using var termination = Catch(PosixSignal.SIGTERM, interruption);
        var plan = Plan(arguments);
        var store = Store(arguments);

        RunResult result;
        using (var display = new ProgressDisplay(plan))
            result = new Runner(store, CodeIdentity.OfProgram(), TimeProvider.System).Run(plan, options, display, interruption.Token);

        if (WantsJson(arguments))
            Screen.Bytes(result.ManifestBytes);
        else
            RunSummary.Print(result.Manifest, store);
        return result.ExitCode;
    }

    /// <summary>The first signal asks the run to stop. A second is left to end the process.</summary>
    private static PosixSignalRegistration Catch(PosixSignal signal, CancellationTokenSource interruption) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        });
}
