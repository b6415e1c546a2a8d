using System.CommandLine;
using System.Runtime.InteropServices;
using Pipeline.Engine;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Host.Plugins;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

/// <summary>What all commands share: their common options, and how their errors reach the user.</summary>
internal abstract class PipelineCommand : Command
{
    private readonly Option<string> store = new("--store")
    {
        Description = "The store's folder.",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".pipeline",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON on standard output." };
    private readonly Option<string[]> plugins = new("--plugins")
    {
        Description = "A folder of more plugins. May be repeated.",
        HelpName = "DIR",
    };

    protected PipelineCommand(string name, string description)
        : base(name, description)
    {
        Add(store);
        Add(json);
        Add(plugins);
        SetAction(arguments => (int)Guard(arguments));
    }

    protected static Argument<string> RunArgument(string name = "RUN") =>
        new(name) { Description = "A run's id, a unique start of it, or 'latest'." };

    /// <summary>The first signal asks the work to stop. A second is left to end the process.</summary>
    protected static T Interruptibly<T>(Func<CancellationToken, T> work)
    {
        using var interruption = new CancellationTokenSource();
        using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        return work(interruption.Token);

        void Stop(PosixSignalContext context)
        {
            context.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }
    }

    /// <summary>Runs a plan, with its progress on standard error.</summary>
    protected static RunResult Run(Plan plan, Store store, RunOptions options, CancellationToken cancellation)
    {
        using var display = new ProgressDisplay(plan);
        return new Runner(store, CodeIdentity.OfProgram(), TimeProvider.System).Run(
            plan,
            options,
            display,
            cancellation
        );
    }

    protected abstract ExitCode Execute(ParseResult arguments);

    protected Store Store(ParseResult arguments) =>
        arguments.GetValue(store) is { Length: > 0 } folder
            ? new Store(folder)
            : throw new PipelineException("--store", "name a folder.");

    protected Manifest Manifest(ParseResult arguments, string reference)
    {
        var history = new RunHistory(Store(arguments));
        return history.Read(history.Resolve(reference));
    }

    /// <summary>The store and plugins, as arguments that mean the same from any folder.</summary>
    protected IEnumerable<string> SharedArguments(ParseResult arguments) =>
        [
            "--store",
            Store(arguments).Root,
            .. PluginFolders(arguments).SelectMany(folder => new[] { "--plugins", Path.GetFullPath(folder) }),
        ];

    protected bool WantsJson(ParseResult arguments) => arguments.GetValue(json);

    protected string[] PluginFolders(ParseResult arguments) => arguments.GetValue(plugins) ?? [];

    protected StageCatalog Catalog(ParseResult arguments) => PluginHost.Discover(PluginFolders(arguments));

    private ExitCode Guard(ParseResult arguments)
    {
        try
        {
            return Execute(arguments);
        }
        catch (Exception exception)
        {
            var fault = exception switch
            {
                PipelineException known => known,
                IOException or UnauthorizedAccessException => new PipelineException(
                    $"pipeline {Name}",
                    $"{exception.Message.TrimEnd('.')}. Check that file, its permissions and the disk.",
                    ExitCode.StageFailed
                ),
                _ => new PipelineException(
                    $"pipeline {Name}",
                    $"stopped with {exception.GetType().Name}: {exception.Message.TrimEnd('.')}. This is a fault in Pipeline or a plugin: please report it.",
                    ExitCode.StageFailed
                ),
            };
            foreach (var problem in fault.Problems)
                Screen.Error(problem.ToString());
            if (WantsJson(arguments))
                Screen.Json(new { Errors = fault.Problems });
            return fault.ExitCode;
        }
    }
}
