namespace Pipeline.Formats.Grids;

/// <summary>
/// Separates a table from the titles above it, the spacers within it, and the totals and notes below it. Whatever it
/// leaves out by guesswork, it reports.
/// </summary>
internal static class Surroundings
{
    /// <summary>How many of the first rows are looked at to find the table's width.</summary>
    private const int SampleRows = 50;

    /// <summary>The rows of the table itself, with its header if it has one.</summary>
    public static List<TextRecord> Strip(List<TextRecord> all, Dialect dialect, bool isSheet, Reading reading)
    {
        var dropped = (dialect.DropRows ?? []).ToHashSet();
        var skipped = dialect.SkipRows ?? 0;
        var records = all.FindAll(record => record.Row > skipped && !dropped.Contains(record.Row));
        if (records.Count == 0)
            return records;

        var width = records.Take(SampleRows).Max(record => record.FilledCount);
        var start = FindStart(records, dialect, width, isSheet);
        var header = dialect.Columns is null ? start.FirstRow : null;
        var rows = records[(start.TitleCount + (header is null ? 0 : 1))..];
        var shape = new DataShape(rows, isSheet);
        var leftOut = new LeftOutRows(reading);
        leftOut.ReportTitles(records[..start.TitleCount], shape, start.FirstRow);

        if (dialect.DropRows is null && rows.Count > 0)
        {
            RemoveClosingRows(rows, shape, width, leftOut);
            RemoveRepeatedHeaders(rows, header, leftOut);
            RemoveSpacers(rows, shape, leftOut);
            leftOut.WarnOfTotalWithin(rows);
        }

        return header is null ? rows : [header, .. rows];
    }

    private static TableStart FindStart(List<TextRecord> records, Dialect dialect, int width, bool isSheet)
    {
        if (dialect.SkipRows is not null)
            return new TableStart(TitleCount: 0, records[0]);

        return dialect.Columns is null
            ? TitleRows.FindHeader(records, width, isSheet)
            : TitleRows.FindData(records, width, isSheet);
    }

    private static void RemoveClosingRows(List<TextRecord> rows, DataShape shape, int width, LeftOutRows leftOut)
    {
        var count = new ClosingRows(rows, shape, width).Count();
        leftOut.ReportClosing(rows[^count..]);
        rows.RemoveRange(rows.Count - count, count);
    }

    /// <summary>Files that are pasted one below another each bring their header.</summary>
    private static void RemoveRepeatedHeaders(List<TextRecord> rows, TextRecord? header, LeftOutRows leftOut)
    {
        if (header is null || header.HasOneCell)
            return;

        var repeats = rows.FindAll(record => Headers.IsRepeated(header, record));
        leftOut.ReportRepeatedHeaders(repeats);
        Remove(rows, repeats);
    }

    private static void RemoveSpacers(List<TextRecord> rows, DataShape shape, LeftOutRows leftOut)
    {
        var judge = new SpacerRows(rows, shape);
        var indices = Enumerable.Range(0, rows.Count).Where(judge.IsSpacer).ToList();
        var spacers = indices.ConvertAll(index => rows[index]);
        leftOut.ReportSpacers(spacers, [.. indices.Where(judge.IsOnlyLabelOfBlock).Select(index => rows[index])]);
        Remove(rows, spacers);
    }

    private static void Remove(List<TextRecord> rows, List<TextRecord> unwanted)
    {
        var numbers = unwanted.Select(record => record.Row).ToHashSet();
        if (numbers.Count > 0)
            rows.RemoveAll(record => numbers.Contains(record.Row));
    }
}
