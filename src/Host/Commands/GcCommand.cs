using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed class GcCommand : PipelineCommand
{
    private const int MostDays = 100_000;

    private readonly Option<int?> keep = new("--keep")
    {
        Description = "Let go all but each pipeline's newest N runs.",
        HelpName = "N",
    };
    private readonly Option<int?> days = new("--older-than")
    {
        Description = "Let go runs older than this.",
        HelpName = "DAYS",
    };
    private readonly Option<bool> delete = new("--delete")
    {
        Description = "Remove them. Without this, nothing changes.",
    };

    public GcCommand()
        : base(
            "gc",
            "Show or remove old runs, and what no kept run needs. Signed runs, and each pipeline's newest run and last success, always stay."
        )
    {
        Add(keep);
        Add(days);
        Add(delete);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        if (arguments.GetValue(keep) < 1)
            throw new PipelineException("--keep", "give a whole number from 1.");
        if (arguments.GetValue(days) is < 0 or > MostDays)
            throw new PipelineException(
                "--older-than",
                $"give a whole number of days from 0 to {Words.Count(MostDays)}."
            );

        var retention = new Retention(
            arguments.GetValue(keep),
            arguments.GetValue(days) is { } age ? DateTimeOffset.UtcNow.AddDays(-age) : null
        );
        var sweep = Sweep.Of(Store(arguments), retention, arguments.GetValue(delete));
        if (WantsJson(arguments))
        {
            Screen.Json(sweep);
            return ExitCode.Done;
        }

        foreach (var id in sweep.Runs)
            Screen.Line($"  {id}");
        Screen.Line(
            $"{(sweep.Deleted ? "Removed" : "With --delete this would remove")} {Words.Count(sweep.Runs.Count, "run")}, and {Words.Count(sweep.Files, "file")} in all: {sweep.Bytes / 1e6:0.0} MB."
        );
        if (
            (
                sweep.Note
                ?? (
                    retention is { Keep: null, Before: null }
                        ? "Every run is kept, unless you give --keep or --older-than."
                        : null
                )
            ) is
            { } note
        )
            Screen.Line(note);
        return ExitCode.Done;
    }
}
