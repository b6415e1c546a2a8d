using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Grids;

/// <summary>
/// Separates a table from the titles above it and the totals and notes below it. Whatever it leaves out by guesswork,
/// it reports.
/// </summary>
internal static class Surroundings
{
    /// <summary>How many of the first rows are looked at to find the table's width.</summary>
    private const int SampleRows = 50;

    /// <summary>The rows of the table itself, with its header if it has one.</summary>
    public static List<TextRecord> Strip(List<TextRecord> all, Dialect dialect, Reading reading)
    {
        var dropped = (dialect.DropRows ?? []).ToHashSet();
        var skipped = dialect.SkipRows ?? 0;
        var records = all.FindAll(record => record.Row > skipped && !dropped.Contains(record.Row));
        if (records.Count == 0)
            return records;

        var width = records.Take(SampleRows).Max(record => record.FilledCount);
        var start = dialect.SkipRows is null ? TitleRows.Count(records, width) : 0;
        ReportLeftOut(records[..start], "title_rows", "title", "skip_rows", reading);

        var belowTitles = records[start..];
        if (dialect.DropRows is not null)
            return belowTitles;

        var end = belowTitles.Count - ClosingRows.Count(belowTitles, width);
        ReportLeftOut(belowTitles[end..], "closing_rows", "total or note", "drop_rows: []", reading);

        var table = belowTitles[..end];
        WarnOfTotalWithin(table, reading);
        return table;
    }

    /// <param name="key">The name under which the manifest lists these rows.</param>
    /// <param name="kind">What the rows were taken for.</param>
    /// <param name="setting">The setting that would keep them.</param>
    private static void ReportLeftOut(List<TextRecord> rows, string key, string kind, string setting, Reading reading)
    {
        if (rows.Count == 0)
            return;

        reading.Detected[key] = Words.List(rows.Select(record => record.Row));
        var labels = Words.List(rows.Select(record => Words.Quote(record.FirstFilled)));
        reading.Remark(
            Severity.Note,
            "rows-left-out",
            $"{labels} left out as a {kind}. If that is data, set '{setting}'.",
            rows[0].Row
        );
    }

    private static void WarnOfTotalWithin(List<TextRecord> table, Reading reading)
    {
        var total = table.Skip(1).FirstOrDefault(ClosingRows.IsLabelledAsTotal);
        if (total is null)
            return;

        reading.Remark(
            Severity.Warning,
            "total-row",
            $"{Words.Quote(total.FirstFilled)} looks like a total, and is read as data. "
                + "List such rows in 'drop_rows', or set 'drop_rows: []'.",
            total.Row
        );
    }
}
