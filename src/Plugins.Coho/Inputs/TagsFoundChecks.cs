using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>Finds rows whose column <c>tags_found</c> contradicts their recoveries or their sampled share.</summary>
internal static class TagsFoundChecks
{
    /// <summary>Real expansions vary within a cell, and can be under 1, so a smaller factor passes.</summary>
    private const double WidestFactor = 1.5;

    /// <summary>Rounding can explain a difference of this many tags.</summary>
    private const double WidestDifference = 1;

    public static IEnumerable<Finding> Of(IReadOnlyList<RecoveryRow> rows)
    {
        var tooMany = IndicesOf(rows, HasMoreFoundThanRecovered);
        if (tooMany.Count > 0)
            yield return MoreFoundThanRecovered(rows[tooMany[0]], tooMany);

        var contradictory = IndicesOf(rows, ContradictsShare);
        if (contradictory.Count > 0)
            yield return ContradictedShare(rows[contradictory[0]], contradictory);
    }

    private static List<int> IndicesOf(IReadOnlyList<RecoveryRow> rows, Func<RecoveryRow, bool> applies) =>
        [.. Enumerable.Range(0, rows.Count).Where(index => applies(rows[index]))];

    private static bool HasMoreFoundThanRecovered(RecoveryRow row) =>
        row is { TagsFound: { } found, Recoveries: { } expanded } && IsFarAbove(found, expanded);

    private static bool ContradictsShare(RecoveryRow row)
    {
        if (row is not { TagsFound: { } found, Recoveries: { } expanded, SampledShare: { } share })
            return false;
        if (HasMoreFoundThanRecovered(row))
            return false;

        var implied = expanded * share;
        return IsFarAbove(found, implied) || IsFarAbove(implied, found);
    }

    private static bool IsFarAbove(double tags, double others) =>
        tags > WidestFactor * others && tags > others + WidestDifference;

    private static Finding MoreFoundThanRecovered(RecoveryRow first, List<int> rows) =>
        UnitSlip.Warning(
            $"'tags_found' is {Words.Number(first.TagsFound!.Value)}, and yet 'recoveries' is only "
                + $"{Words.Number(first.Recoveries!.Value)}.{Extent(rows)} The two columns may be swapped, and "
                + "survival is then far too low. Put the expanded counts in 'recoveries'.",
            PlaceOf(rows)
        );

    private static Finding ContradictedShare(RecoveryRow first, List<int> rows) =>
        Finding.Warning(
            "shares-disagree",
            $"'tags_found' is {Words.Number(first.TagsFound!.Value)}, but 'recoveries' times 'sampled_share' is "
                + $"{Words.Number(first.Recoveries!.Value * first.SampledShare!.Value)}.{Extent(rows)} "
                + "A wrong share spoils the intervals, and recoveries that were not expanded put survival too low. "
                + "Correct whichever column is wrong.",
            PlaceOf(rows)
        );

    private static string Extent(List<int> rows) =>
        rows.Count > 1 ? $" This is the first of {Words.Count(rows.Count)} such rows." : "";

    private static Place PlaceOf(List<int> rows) => Place.InTable(Ports.Recoveries, rows[0], "tags_found");
}
