using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.FixturePlugin;

/// <summary>Spans all groups, as <c>gather</c> does, but is not quick, and so goes to a cluster.</summary>
internal sealed class RollCallStage : Stage<NoSettings>
{
    public override StageInfo Info { get; } =
        new("test.roll_call", "Says of each stage why it failed.")
        {
            Inputs = [Port.GatherAll("stages", "Stages.")],
            Outputs = [new("roll", "A row for each.")],
        };

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var entries = context.Gathered("stages").Select(stage => new Entry(stage.Id, stage.Failure ?? "none"));
        context.Write("roll", Table.From(entries));
    }

    private sealed record Entry(string Id, string Failure);
}
