using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs.Slips;

/// <summary>Looks for landings and discards that are not all in one unit.</summary>
internal static class RemovalSlips
{
    // Discards that are worth recording run from about 1% of the landings to several times them. A thousandfold slip
    // takes most of that range beyond these ratios.
    private const double LeastDiscardRatio = 0.0005;
    private const double MostDiscardRatio = 10;

    public static IEnumerable<Finding?> Find(IReadOnlyList<LandingsRow> rows)
    {
        var landingsJump = Jumps(rows, "landings", row => row.Landings).Any();
        var discardsJump = Jumps(rows, "discards", row => row.Discards ?? 0).Lasting();
        if (landingsJump is null && discardsJump is null)
            return [DiscardsOutOfScale(rows)];

        return [landingsJump, discardsJump];
    }

    private static UnitJump Jumps(IReadOnlyList<LandingsRow> rows, string column, Func<LandingsRow, double> valueOf) =>
        new(rows.Select((row, i) => new YearValue(i, row.Year, valueOf(row))), Ports.Landings, column);

    private static Finding? DiscardsOutOfScale(IReadOnlyList<LandingsRow> rows)
    {
        var landings = rows.Max(row => row.Landings);
        var discards = rows.Max(row => row.Discards ?? 0);
        if (landings == 0 || discards == 0 || discards / landings is >= LeastDiscardRatio and <= MostDiscardRatio)
            return null;

        return Slip.OfUnit(
            $"discards reach {Words.Number(discards)}, while landings reach {Words.Number(landings)}, "
                + "and the two are added. One may be in thousands, or the discards may be numbers of fish or a share. "
                + "Give both as weights in 'landings_unit'. The ingest setting 'scale' can multiply a column.",
            Place.InTable(Ports.Landings, null, "discards")
        );
    }
}
