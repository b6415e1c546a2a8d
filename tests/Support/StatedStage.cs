using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Support;

/// <summary>
/// A stage whose estimates and standing are whatever its input says, so that a test knows them exactly. The column
/// <c>trouble</c> may be "warning", "short" for a sampler that ends far short, or "gate" for two failed checks.
/// </summary>
internal sealed class StatedStage : Stage<NoSettings>
{
    /// <summary>Reads rows.csv, and has an instance for each stream.</summary>
    public const string Region = """
        report: [all, fit]
        stages:
          rows: { uses: ingest, with: { file: ../rows.csv } }
          fit: { uses: test.stated, needs: { rows: rows }, for_each: stream }
          all: { uses: gather, needs: { stages: fit } }
        """;

    /// <summary>Reads rows.csv as a whole.</summary>
    public const string OneFit = """
        report: fit
        stages:
          rows: { uses: ingest, with: { file: ../rows.csv } }
          fit: { uses: test.stated, needs: { rows: rows } }
        """;

    public override StageInfo Info { get; } =
        new("test.stated", "Gives its input as its estimates.")
        {
            Inputs = [Port.Table("rows", "Parameters, values and any trouble.")],
            Outputs = [new("estimates", "The same.")],
        };

    /// <summary>A workspace that knows this stage, beside the general ones and the fixtures.</summary>
    public static Workspace NewWorkspace() =>
        new()
        {
            Stages = Workspace.BuildCatalog(
                new Pipeline.Stages.GeneralStages(),
                new FixturePlugin.Fixtures(),
                new Plugin()
            ),
        };

    /// <summary>The rows of a stream's escapements, for the years from 2001.</summary>
    public static string Escapements(string stream, double?[] values, string trouble = "none") =>
        string.Concat(values.Select((value, i) => $"{stream},escapement[{2001 + i}],{value},{trouble}\n"));

    public static void WriteRows(Workspace space, params string[] rows) =>
        space.Write("rows.csv", "stream,parameter,value,trouble\n" + string.Concat(rows));

    protected override void Run(NoSettings settings, IStageContext context)
    {
        var rows = context.Table("rows").Rows();
        var trouble = rows[^1].Text("trouble");
        var estimates = rows.Select(row => EstimateIn(row, ess: trouble == "short" ? 8 : 1000)).ToList();
        context.Write("estimates", Table.From(estimates));
        var main = estimates.FindAll(estimate => !estimate.Parameter.StartsWith("arrival", StringComparison.Ordinal));
        context.Conclude([$"The last value is {estimates[^1].Value}."], main);
        foreach (var finding in FindingsFor(trouble))
            context.Report(finding);
    }

    private static Estimate EstimateIn(Row row, double ess) =>
        new()
        {
            Parameter = row.Text("parameter"),
            Value = row.Text("value") is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null,
            Unit = "fish",
            Ess = ess,
        };

    private static Finding[] FindingsFor(string trouble) =>
        trouble switch
        {
            "warning" => [Finding.Warning("few-counts", "there are few counts.")],
            "short" => [Finding.Warning("low-ess", "the ESS is 8. Run longer.")],
            "gate" =>
            [
                new(Severity.Failure, "rhat", "the chains disagree."),
                new(Severity.Failure, "ess", "the ESS is low."),
            ],
            _ => [],
        };

    private sealed class Plugin : IPlugin
    {
        public void Register(IServiceCollection services) => services.AddStage<StatedStage>();
    }
}
