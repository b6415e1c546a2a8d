using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Reporting.Templating;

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
            ["before"] = Digits.Of(move.Before, move.Mcse) ?? "none",
            ["after"] = Digits.Of(move.After, move.Mcse) ?? "none",
        };
}
