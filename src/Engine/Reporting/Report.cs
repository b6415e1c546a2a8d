using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>A run's report: one page that needs no other file, from the answer down to the hashes.</summary>
/// <param name="shown">By stage id.</param>
internal sealed class Report(
    Manifest manifest,
    Store store,
    IReadOnlyDictionary<string, IReadOnlyList<ShownTable>> shown
)
{
    /// <summary>With more instances than this, each is folded away.</summary>
    public const int MostOpen = 4;

    private const int MostListed = 25;
    private const int MostFindings = 2000;
    private const int MostEstimates = 8000;

    private readonly HashSet<string> reported = [.. manifest.Reported.Select(stage => stage.Name)];
    private int estimatesLeft = MostEstimates;

    /// <summary>Each stage with its instances, the reported ones first.</summary>
    private IEnumerable<IGrouping<string, StageRecord>> ByName =>
        manifest.Stages.GroupBy(stage => stage.Name).OrderBy(same => !reported.Contains(same.Key));

    public byte[] Write()
    {
        var provenance = new Provenance(manifest);
        (string Title, Html Body)[] all =
        [
            ("Answer", Answer()),
            ("Findings", Findings()),
            ("Changes", ChangeSection.Of(manifest.Reassessment)),
            ("Estimates", Estimates()),
            ("Figures", new ReportFigures(store).Write(ByName, reported)),
            ("Diagnostics", Html.Each(ByName, same => Instances(same, Diagnostics))),
            ("Stages", new StageDiagram(manifest).Draw()),
            ("Provenance", provenance.Write()),
        ];
        var sections = Array.FindAll(all, section => section.Body.Text.Length > 0);
        return Html.Page(
            $"{manifest.Pipeline.Name}: run {manifest.RunId}",
            Html.Of(
                $"""
                <header><h1>{manifest.Pipeline.Name}</h1><p>{manifest.Pipeline.Description}</p>
                <p class="quiet">Run {manifest.RunId}, {manifest.Started.UtcDateTime:d MMMM yyyy 'at' HH:mm} UTC</p>
                <nav>{Html.Each(sections, section =>
                    Html.Of($"<a href=\"#{section.Title.ToLowerInvariant()}\">{section.Title}</a>")
                )}</nav></header>
                <main>{Html.Each(sections, section =>
                    Html.Of(
                        $"<section><h2 id=\"{section.Title.ToLowerInvariant()}\">{section.Title}</h2>\n{section.Body}</section>\n"
                    )
                )}</main>
                """
            )
        );
    }

    private static Html Statements(StageRecord stage) =>
        Html.Each(stage.Conclusion?.Statements ?? [], statement => Html.Of($"<p>{statement}</p>"));

    /// <summary>Whatever a stage's instances have to show, each under its id.</summary>
    private static Html Instances(IEnumerable<StageRecord> same, Func<StageRecord, Html> render)
    {
        var parts = same.Select(stage => (stage.Id, stage.Name, Body: render(stage)))
            .Where(part => part.Body.Text.Length > 0)
            .ToList();
        return parts.Count <= MostOpen
            ? Html.Each(parts, part => Html.Of($"<h3>{part.Id}</h3>{part.Body}\n"))
            : Html.Fold(
                $"{parts[0].Name}: {Words.Count(parts.Count, "instance")}",
                Html.Each(parts, part => Html.Fold(part.Id, part.Body))
            );
    }

    private static Html Listed(IReadOnlyList<Html> items, string noun) => Html.Listed(items, MostListed, noun);

    private Html Answer()
    {
        var answers = manifest.Reported.Where(stage => stage.Conclusion?.Statements.Count > 0).ToList();
        var doubts = RunWords.Doubts(manifest);
        var needsNames =
            answers.Count > answers.DistinctBy(stage => stage.Name).Count()
            || answers.DistinctBy(stage => stage.Uses).Count() < answers.Count;
        return Html.Of(
            $"""
            {(
                manifest.Status == RunStatus.Succeeded
                    ? Html.None
                    : Html.Of($"<p class=\"banner failure\"><strong>This run {RunWords.Ending(manifest)}</strong></p>")
            )}
            {ChangeSection.Alerts(manifest.Reassessment?.Alerts ?? [])}<div class="answer">{Listed(
                [
                    .. answers.Take(MostFindings).Select(stage =>
                        Html.Of($"{(needsNames ? Html.Of($"<h3>{stage.Id}</h3>") : Html.None)}{Statements(stage)}")
                    ),
                ],
                "answer"
            )}</div>
            {(answers.Count == 0 ? Html.Of($"<p>No stage of this run states an answer.</p>") : Html.None)}
            {(
                doubts > 0
                    ? Html.Of(
                        $"<p class=\"banner warning\">Before using these numbers, read <a href=\"#findings\">{Words.Count(doubts, "reason")} to doubt them</a>.</p>"
                    )
                    : Html.None
            )}
            """
        );
    }

    private Html Findings()
    {
        var errors = manifest
            .Stages.Where(stage => stage.Status == StageStatus.Failed)
            .SelectMany(stage => stage.Errors)
            .Distinct()
            .Select(error => Html.Of($"<li class=\"failure\"><strong>Error.</strong> {error}</li>\n"));
        var findings = RunWords
            .Merged(RunWords.Findings(manifest))
            .Select(finding =>
                Html.Of(
                    $"<li class=\"{RunWords.Lower(finding.Severity)}\"><strong>{(finding.Code == "data-caveat" ? "Data caveat" : finding.Severity)}.</strong> "
                        + $"{finding.Place}: {finding.Message} <code class=\"quiet\">{finding.Code}</code></li>\n"
                )
            );
        var all = errors.Concat(findings).ToList();
        return all.Count == 0
            ? Html.Of($"<p>No stage found a reason to doubt its results.</p>")
            : Html.Of(
                $"<div class=\"findings\" role=\"list\">{Listed([.. all.Take(MostFindings)], "finding")}</div>{(all.Count > MostFindings ? "The manifest has the rest." : "")}"
            );
    }

    private Html Estimates()
    {
        var main = Html.Each(ByName.Where(same => reported.Contains(same.Key)), same => Instances(same, Results));
        var others = Html.Each(ByName.Where(same => !reported.Contains(same.Key)), same => Instances(same, Results));
        return main.Text.Length + others.Text.Length == 0
            ? Html.None
            : Html.Of(
                $"""
                <p class="quiet">An estimate is a posterior median, a maximum likelihood estimate or a probability. Its last digit is the first that Monte Carlo error
                could change. Each name links to where it came from.{(
                    estimatesLeft < 0
                        ? " There are too many to print them all, and the stages' tables have the rest."
                        : ""
                )}</p>
                {main}{(others.Text.Length > 0 ? Html.Fold("Other stages' estimates", others) : Html.None)}
                """
            );
    }

    private Html Results(StageRecord stage) => Html.Of($"{EstimateTable(stage)}{Tables(stage, isDiagnostic: false)}");

    private Html EstimateTable(StageRecord stage)
    {
        if (
            stage.Conclusion?.Estimates is not { Count: > 0 } estimates
            || (estimatesLeft -= estimates.Count) + estimates.Count <= 0
        )
            return Html.None;
        var rows = estimates
            .Take(MostEstimates)
            .Select(Digits.Row)
            .Select(row =>
                new object?[]
                {
                    Html.Of($"<a href=\"#lineage-{stage.Name}\">{row[0]}</a>"),
                    row[1] ?? "none",
                    row[6],
                    row[2] is null && row[3] is null ? null : $"{row[2] ?? "no limit"} to {row[3] ?? "no limit"}",
                    row[4],
                    row[5],
                }
            );
        return Html.Grid(["Quantity", "Estimate", "Unit", "95% interval", "Monte Carlo error", "ESS"], rows, "numbers");
    }

    private Html Diagnostics(StageRecord stage) =>
        Html.Of(
            $"{(stage.Conclusion?.Estimates.Count > 0 || reported.Contains(stage.Name) ? Html.None : Statements(stage))}{Tables(stage, isDiagnostic: true)}"
        );

    private Html Tables(StageRecord stage, bool isDiagnostic) =>
        Html.Each(
            shown[stage.Id].Where(table => table.IsDiagnostic == isDiagnostic && table.Rows > 0 && estimatesLeft > 0),
            table =>
            {
                var count = table.Columns[0].Length - 1;
                estimatesLeft -= count;
                var rows = Enumerable.Range(1, count).Select(row => table.Columns.Select(column => column[row]));
                return Html.Of(
                    $"<p><strong>{table.Name}.</strong> {table.Description}{(count < table.Rows ? $" These are the first {count} of {table.Rows} rows." : "")}</p>"
                        + $"{Html.Grid(table.Columns.Select(column => column[0]), rows, table.Columns.Count > 8 ? "numbers wide" : "numbers")}"
                );
            }
        );
}
