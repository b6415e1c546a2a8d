using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Sections;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Reporting;

/// <summary>A run's report: one page that needs no other file, from the answer down to the hashes.</summary>
/// <param name="shown">The tables that each stage asked the report to show, by stage id.</param>
internal sealed class Report(
    Manifest manifest,
    Store store,
    IReadOnlyDictionary<string, IReadOnlyList<ShownTable>> shown
)
{
    /// <summary>A list of answers or findings is folded away after this many.</summary>
    public const int MostOpenItems = 25;

    /// <summary>A list of answers or findings stops after this many. The manifest has them all.</summary>
    public const int MostItems = 2000;

    private static readonly Template ReportTemplate = Template.Load("report.html");

    public byte[] Write()
    {
        var stages = StageInstances.Of(manifest);
        var findings = FindingList.Of(manifest);
        var reportedFirst = StageInstances.ReportedFirst(stages);

        // These two sections share an allowance of rows, on which the estimates have first call.
        var tables = new TableSections(reportedFirst, shown, new Lineage(manifest));
        var estimates = tables.RenderEstimates();
        var diagnostics = tables.RenderDiagnostics();

        var body = ReportTemplate.Render(
            new Fields
            {
                ["name"] = manifest.Pipeline.Name,
                ["description"] = manifest.Pipeline.Description,
                ["run_id"] = manifest.RunId,
                ["started"] = DateAndTime(manifest.Started),
                ["answer"] = AnswerSection.Render(manifest, findings),
                ["findings"] = FindingsSection.Render(manifest, findings),
                ["changes"] = ChangesSection.Render(manifest.Reassessment),
                ["estimates"] = estimates,
                ["figures"] = new FiguresSection(store).Render(reportedFirst),
                ["diagnostics"] = diagnostics,
                ["stages"] = StageDiagram.Render(manifest, stages),
                ["provenance"] = new ProvenanceSection(manifest).Render(stages),
            }
        );
        return PageParts.Page($"{manifest.Pipeline.Name}: run {manifest.RunId}", body);
    }

    private static string DateAndTime(DateTimeOffset time) =>
        time.UtcDateTime.ToString("d MMMM yyyy 'at' HH:mm", CultureInfo.InvariantCulture);
}
