namespace Pipeline.Formats.Grids;

/// <summary>Where a table starts among a file's records.</summary>
/// <param name="TitleCount">How many records come before it.</param>
/// <param name="FirstRow">Its first row, which for a header is without the sign of a comment.</param>
internal sealed record TableStart(int TitleCount, TextRecord FirstRow);

/// <summary>Recognises the titles, comments and lines of "name, value" that stand above a table's header.</summary>
internal static class TitleRows
{
    /// <summary>A header that follows lines of "name, value" is looked for within this many rows.</summary>
    private const int LongestPreamble = 12;

    /// <summary>The cells in a line of "name, value".</summary>
    private const int PairWidth = 2;

    /// <summary>With this many rows of numbers, the lines above a blank row are a table and not a preamble.</summary>
    private const int FewestRowsOfData = 2;

    /// <summary>A title fills less than this share of the table's width.</summary>
    private const double WidestTitle = 0.6;

    /// <summary>The first row of a table that has a header.</summary>
    /// <param name="width">The most cells that a row of the table fills.</param>
    public static TableStart FindHeader(List<TextRecord> records, int width, bool isSheet)
    {
        var count = PreambleLength(records, width) ?? Count(records, record => IsTitleAboveHeader(record, width));
        return FindCommentedHeader(records, count, isSheet) ?? new TableStart(count, records[count]);
    }

    /// <summary>The first row of a table that has no header.</summary>
    public static TableStart FindData(List<TextRecord> records, int width, bool isSheet)
    {
        var count = PreambleLength(records, width) ?? Count(records, record => IsTitle(record, width));
        var shape = new DataShape(records[count..], isSheet);
        while (count > 0 && IsData(records[count - 1], shape))
            count--;
        return new TableStart(count, records[count]);
    }

    /// <summary>A header and a row of data must remain.</summary>
    private static int Count(List<TextRecord> records, Func<TextRecord, bool> isTitle)
    {
        var titles = records.TakeWhile(isTitle).Count();
        return titles < records.Count - 1 ? titles : 0;
    }

    /// <summary>The last title that is shaped like a header, if the row after the titles is data. Else null.</summary>
    private static TableStart? FindCommentedHeader(List<TextRecord> records, int titleCount, bool isSheet)
    {
        // With one row of data there are no titles, because it alone would remain.
        var first = records.Count == 2 ? 1 : titleCount;
        if (first == 0 || CommentedHeader.IsWideHeader(records[first]))
            return null;

        var rowsBelow = first + 1 < records.Count ? records[(first + 1)..] : records[first..];
        var shape = new DataShape(rowsBelow, isSheet);
        if (!IsData(records[first], shape))
            return null;

        var filledColumns = Enumerable.Range(0, shape.Width).Count(column => shape.CellsOf(column).Any());
        for (var index = first - 1; index >= 0; index--)
        {
            var header = CommentedHeader.From(records[index], shape.Width);
            header ??= CommentedHeader.From(records[index], filledColumns);
            if (header is not null)
                return new TableStart(index, header);
        }

        return null;
    }

    private static bool IsData(TextRecord record, DataShape shape) =>
        shape.Fits(record) && shape.HasInPlace(record, CellKinds.Value) && !IsLabelWithValue(record);

    private static bool IsTitleAboveHeader(TextRecord record, int width)
    {
        var isYearAlone = width > 1 && record.HasOneCell && Years.IsYear(record.FirstFilled);
        return isYearAlone || IsTitle(record, width);
    }

    /// <summary>
    /// Lines of "name, value" may be as wide as the table. They are taken for a preamble only if a blank row and then a
    /// header follow them. Null if the file does not begin so.
    /// </summary>
    private static int? PreambleLength(List<TextRecord> records, int width)
    {
        var limit = Math.Min(LongestPreamble, records.Count - 1);
        for (var length = 1; length < limit; length++)
        {
            var last = records[length - 1];
            if (last.FilledCount > PairWidth || CellTyping.IsValue(last.FirstFilled))
                return null;

            var next = records[length];
            var followsBlankRow = next.Row > last.Row + 1;
            if (!followsBlankRow || !IsHeader(next, records[length + 1], width))
                continue;

            if (records.Take(length).Count(record => record.HasNumber) < FewestRowsOfData)
                return length;
        }

        return null;
    }

    /// <summary>Whether a row has names right across the table, or all but one, and values in the row below.</summary>
    private static bool IsHeader(TextRecord record, TextRecord below, int width) =>
        record.FilledCount >= Math.Max(PairWidth, width - 1) && !record.HasValue && below.HasValue;

    private static bool IsTitle(TextRecord record, int width)
    {
        if (CellTyping.IsValue(record.FirstFilled) || IsHeaderBesideRowNames(record, width))
            return false;

        var isNarrow = record.FilledCount < WidestTitle * width;
        var isComment = record.FirstFilled.StartsWith('#');
        return isNarrow || isComment || IsLabelWithValue(record);
    }

    /// <summary>Such as "Stream:" beside "Red Creek".</summary>
    private static bool IsLabelWithValue(TextRecord record)
    {
        if (record.FilledCount != PairWidth)
            return false;

        var value = record.Cells.Last(cell => cell.Length > 0);
        return record.FirstFilled.EndsWith(':') && !value.EndsWith(':');
    }

    /// <summary>When R writes one column with its row names, the header fills only half the table's width.</summary>
    private static bool IsHeaderBesideRowNames(TextRecord record, int width) =>
        width == 2 && record.StartsQuoted && record.Cells is [_] or ["", _];
}
