using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>
/// The report's two sections of tables, Estimates and Diagnostics. They share an allowance of rows, which keeps the
/// page small. Once it is spent no further table is begun, so whatever is rendered first has first call on it.
/// </summary>
/// <param name="shown">The tables that each stage asked the report to show, by stage id.</param>
internal sealed class TableSections(
    IReadOnlyList<StageInstances> stages,
    IReadOnlyDictionary<string, IReadOnlyList<ShownTable>> shown,
    Lineage lineage
)
{
    private const int MostRows = 8000;

    /// <summary>A table with more columns than this is printed in smaller type, to fit the paper.</summary>
    private const int MostNarrowColumns = 8;

    private static readonly Template EstimatesTemplate = Template.Load("estimates.html");
    private static readonly Template InstancesTemplate = Template.Load("instances.html");
    private static readonly Template EstimateTableTemplate = Template.Load("estimate-table.html");
    private static readonly Template TableTemplate = Template.Load("table.html");
    private static readonly Template FailedTemplate = Template.Load("failed-numbers.html");

    private int rowsLeft = MostRows;

    public Html RenderEstimates()
    {
        var reported = EstimatesOf(stages.Where(stage => stage.IsReported));
        var others = EstimatesOf(stages.Where(stage => !stage.IsReported));
        if (reported.IsEmpty && others.IsEmpty)
            return Html.None;

        return EstimatesTemplate.Render(
            new Fields
            {
                ["reported"] = reported,
                ["others"] = others,
                ["is_cut_short"] = rowsLeft < 0,
            }
        );
    }

    public Html RenderDiagnostics()
    {
        var parts = new List<Html>();
        foreach (var stage in stages)
            parts.Add(ByInstance(stage, instance => Diagnostics(instance, stage.IsReported)));
        return Html.Concat(parts);
    }

    /// <summary>Whatever a stage's instances have to show, each under its id.</summary>
    private static Html ByInstance(StageInstances stage, Func<StageRecord, Html> render)
    {
        var instances = new List<Fields>();
        foreach (var instance in stage.Instances)
        {
            var body = render(instance);
            if (!body.IsEmpty)
                instances.Add(InstanceFields(instance, body));
        }

        return InstancesTemplate.Render(
            new Fields
            {
                ["stage"] = stage.Name,
                ["is_folded"] = instances.Count > StageInstances.MostOpen,
                ["instance_count"] = Words.Count(instances.Count, "instance"),
                ["instances"] = instances,
            }
        );
    }

    private static Fields InstanceFields(StageRecord instance, Html body) =>
        new()
        {
            ["id"] = instance.Id,
            ["standing"] = PageParts.Badge(instance.Standing),
            ["body"] = body,
        };

    private static Fields EstimateRow(Estimate estimate)
    {
        var text = EstimateText.Of(estimate);
        return new Fields
        {
            ["parameter"] = text.Parameter,
            ["value"] = text.Value ?? "none",
            ["unit"] = text.Unit,
            ["interval"] = text.Interval,
            ["mcse"] = text.Mcse,
            ["ess"] = text.Ess,
        };
    }

    private Html EstimatesOf(IEnumerable<StageInstances> chosen)
    {
        var parts = new List<Html>();
        foreach (var stage in chosen)
            parts.Add(ByInstance(stage, Estimates));
        return Html.Concat(parts);
    }

    private Html Estimates(StageRecord instance)
    {
        var estimates = EstimateTable(instance);
        var tables = Tables(instance, isDiagnostic: false);
        var numbers = Html.Concat([estimates, tables]);
        if (numbers.IsEmpty || instance.Standing != Standing.Failed)
            return numbers;

        return FailedTemplate.Render(
            new Fields
            {
                ["reason"] = StandingWords.Of(instance, lineage),
                ["is_tally"] = instance.IsTally,
                ["numbers"] = numbers,
            }
        );
    }

    private Html Diagnostics(StageRecord instance, bool isReported)
    {
        // A stage that estimates nothing and is no part of the answer is a check, so its conclusion belongs here.
        var hasEstimates = instance.Conclusion?.Estimates.Count > 0;
        var statements = hasEstimates || isReported ? Html.None : AnswerSection.Statements(instance, isNamed: false);
        return Html.Concat([statements, Tables(instance, isDiagnostic: true)]);
    }

    private Html EstimateTable(StageRecord instance)
    {
        var estimates = instance.Conclusion?.Estimates ?? [];
        var hasRoom = rowsLeft > 0;

        // Estimates that find no room are charged too, because an overdrawn allowance tells the reader of them.
        rowsLeft -= estimates.Count;
        if (estimates.Count == 0 || !hasRoom)
            return Html.None;

        var rows = estimates.Take(MostRows).Select(EstimateRow).ToList();
        return EstimateTableTemplate.Render(new Fields { ["stage"] = instance.Name, ["estimates"] = rows });
    }

    private Html Tables(StageRecord instance, bool isDiagnostic)
    {
        var tables = new List<Html>();
        foreach (var table in shown[instance.Id])
        {
            if (table.IsDiagnostic == isDiagnostic && table.Rows > 0 && rowsLeft > 0)
                tables.Add(Table(table));
        }

        return Html.Concat(tables);
    }

    private Html Table(ShownTable table)
    {
        // Each column starts with its name, so the first line across them is the header.
        var headers = LineOf(table, 0);
        var rows = new List<List<string>>();
        for (var line = 1; line < table.Columns[0].Length; line++)
            rows.Add(LineOf(table, line));

        rowsLeft -= rows.Count;
        return TableTemplate.Render(
            new Fields
            {
                ["name"] = table.Name,
                ["description"] = table.Description,
                ["is_cut_short"] = rows.Count < table.Rows,
                ["shown_rows"] = rows.Count,
                ["all_rows"] = table.Rows,
                ["is_wide"] = headers.Count > MostNarrowColumns,
                ["headers"] = headers,
                ["rows"] = rows,
            }
        );
    }

    private static List<string> LineOf(ShownTable table, int line) =>
        table.Columns.Select(column => column[line]).ToList();
}
