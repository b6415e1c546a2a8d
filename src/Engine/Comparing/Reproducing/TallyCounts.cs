using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// Checks the sentence in which <c>gather</c> counts its groups. The counts change with a release's warnings, so they
/// are checked against the record's own table of groups, which has been compared with the rerun's.
/// </summary>
internal static class TallyCounts
{
    private const string NoResult = "no_result";

    /// <summary>Null if the sentence gives the table's counts.</summary>
    public static string? FaultOf(StageRecord tally, Store store)
    {
        var groups = tally.Artifacts.FirstOrDefault(artifact => artifact.Table == "groups");
        var expected = groups is null ? [] : CountsIn(store.ReadTable(groups.Sha256));
        var numbers = (tally.Conclusion?.Statements ?? []).SelectMany(text => new Sentence(text).Numbers);
        var stated = numbers.Select(number => number.Text.Replace(",", "", StringComparison.Ordinal));
        var agrees = stated.SequenceEqual(expected.Select(count => count.ToString(CultureInfo.InvariantCulture)));
        return agrees ? null : "its counts are not those of its table 'groups'";
    }

    /// <summary>In the sentence's order. Release 1 counts by status, having no standings.</summary>
    private static List<int> CountsIn(Table groups)
    {
        if (groups.Find(StandingColumn.Name) is null)
            return [groups.RowCount, .. Counts("status", "ok", "doubtful", "failed_gate", NoResult)];

        var missing = Counts("status", NoResult).Where(count => count > 0);
        return [groups.RowCount, .. Counts(StandingColumn.Name, "sound", "doubtful", "failed"), .. missing];

        IEnumerable<int> Counts(string column, params string[] values)
        {
            var cells = Enumerable.Range(0, groups.RowCount).Select(row => groups.Find(column)?.Text(row));
            return values.Select(value => cells.Count(cell => cell == value));
        }
    }
}
