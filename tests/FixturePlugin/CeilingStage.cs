using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.FixturePlugin;

internal sealed record CeilingSettings
{
    public required double Highest { get; init; }
}

/// <summary>A gate as a plugin for release 1 would write it, with no word of what it is a check on.</summary>
internal sealed class CeilingStage : Stage<CeilingSettings>
{
    public override StageInfo Info { get; } =
        new("test.ceiling", "Fails if any estimate is too high.") { Inputs = [Port.Table("estimates", "Estimates.")] };

    protected override void Run(CeilingSettings settings, IStageContext context)
    {
        var mean = EstimateRow.Values(context, "estimates", ["mean"])[0];
        if (mean > settings.Highest)
            context.Report(new Finding(Severity.Failure, "too-high", "the mean is too high. Check its unit."));
    }
}
