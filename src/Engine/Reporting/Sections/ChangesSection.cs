using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>The report's account of how a run differs from the one before. A first run has none.</summary>
internal static class ChangesSection
{
    private static readonly Template ChangesTemplate = Template.Load("changes.html");

    public static Html Render(Reassessment? reassessment)
    {
        if (reassessment?.Predecessor is null)
            return Html.None;

        return ChangesTemplate.Render(
            new Fields
            {
                ["last_run_id"] = reassessment.Predecessor,
                ["last_report"] = RelativeUrl.Of($"../{reassessment.Predecessor}/{Manifest.ReportFile}"),
                ["changes"] = reassessment.Changes.Select(ChangeItem).ToList(),
                ["recomputed"] = reassessment.Recomputed,
                ["moves"] = Move.MainOrAll(reassessment.Moves).Select(MoveRow).ToList(),
                ["most_listed"] = Reassessment.MostListed,
            }
        );
    }

    private static Fields ChangeItem(Change change) =>
        new() { ["summary"] = change.Summary, ["details"] = change.Details };

    private static Fields MoveRow(Move move) =>
        new()
        {
            ["stage"] = move.Stage,
            ["quantity"] = move.Label,
            ["before"] = ValueText(move.Before, move.Mcse, move.StandingBefore),
            ["standing_before"] = Badge(move.StandingBefore),
            ["after"] = ValueText(move.After, move.Mcse, move.StandingAfter),
            ["standing_after"] = Badge(move.StandingAfter),
        };

    private static string ValueText(double? value, double? mcse, Standing? standing)
    {
        if (value is null)
            return "none";
        return standing == Standing.Failed ? "withheld" : Digits.Of(value, mcse)!;
    }

    private static Html Badge(Standing? standing) => standing is null ? Html.None : PageParts.Badge(standing.Value);
}
