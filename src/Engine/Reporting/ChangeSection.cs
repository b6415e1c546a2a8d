using Pipeline.Engine.Comparing;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;

namespace Pipeline.Engine.Reporting;

/// <summary>The report's account of a reassessment.</summary>
internal static class ChangeSection
{
    private const int MostBanners = 3;

    /// <summary>A region may raise hundreds, which would bury its answer.</summary>
    public static Html Alerts(IReadOnlyList<string> alerts) =>
        Html.Listed(
            [.. alerts.Select(alert => Html.Of($"<p class=\"banner failure\"><strong>Alert.</strong> {alert}</p>\n"))],
            MostBanners,
            "alert"
        );

    public static Html Of(Reassessment? changes) =>
        changes?.Predecessor is not { } last
            ? Html.None
            : Html.Of(
                $"""
                <p>Since <a href="../{Html.Link(last)}/{Manifest.ReportFile}">run {last}</a>{(
                    changes.Changes.Count == 0
                        ? ", nothing has changed in data, settings or code."
                        : ", these have changed:"
                )}</p>
                <ul>{Html.Each(changes.Changes, change =>
                    Html.Of($"<li>{change.Summary}{List(change.Details)}</li>")
                )}</ul>
                {(
                    changes.Recomputed.Count == 0
                        ? Html.None
                        : Html.Fold("What was computed again, and why", List(changes.Recomputed))
                )}
                {(
                    changes.Moves.Count == 0
                        ? Html.Of($"<p>No estimate moved by more than its Monte Carlo error.</p>")
                        : Html.Fold("Estimates that moved", Moves(changes.Moves), isOpen: true)
                )}
                <p class="quiet">Lists stop at {Reassessment.MostListed}. <code>pipeline diff {last} RUN --explain</code> gives all, and each change's part.</p>
                """
            );

    private static Html List(IReadOnlyList<string> items) =>
        items.Count == 0 ? Html.None : Html.Of($"<ul>{Html.Each(items, item => Html.Of($"<li>{item}</li>"))}</ul>");

    private static Html Moves(IReadOnlyList<Move> moves) =>
        Html.Grid(
            ["Stage", "Quantity", "Before", "Now"],
            moves
                .Where(move => move.IsMain || !moves[0].IsMain)
                .Select(move =>
                    new[]
                    {
                        move.Stage,
                        move.Label,
                        Digits.Of(move.Before, move.Mcse) ?? "none",
                        Digits.Of(move.After, move.Mcse) ?? "none",
                    }
                ),
            "numbers"
        );
}
