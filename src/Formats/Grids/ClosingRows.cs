namespace Pipeline.Formats.Grids;

/// <summary>Recognises the totals and footnotes that stand below a table's data.</summary>
/// <param name="rows">Every record after the header.</param>
/// <param name="width">The most cells that a row of the table fills.</param>
internal sealed class ClosingRows(List<TextRecord> rows, DataShape shape, int width)
{
    /// <summary>A cell could equal the sum of fewer rows than this by chance.</summary>
    private const int FewestRowsInSum = 3;

    /// <summary>How far a total may be from its column's sum, as a share of itself.</summary>
    private const double SumTolerance = 1e-6;

    /// <summary>In a table of this many columns, a name alone is a whole row whose value is missing.</summary>
    private const int NameAndValue = 2;

    /// <summary>More capitalised words than this are a title, and not a name.</summary>
    private const int MostWordsInName = 4;

    /// <summary>How many of the last rows are totals or notes. One row of data is always kept.</summary>
    public int Count()
    {
        var last = rows.Count - 1;
        while (last > 0 && (IsNote(last) || IsTotal(last)))
            last--;
        return rows.Count - 1 - last;
    }

    /// <summary>The decimal mark is not yet known, so both are tried.</summary>
    private static bool HoldsColumnSum(TextRecord record, List<TextRecord> above) =>
        HoldsColumnSum(record, above, DecimalMark.Point) || HoldsColumnSum(record, above, DecimalMark.Comma);

    private static bool HoldsColumnSum(TextRecord record, List<TextRecord> above, DecimalMark mark)
    {
        for (var column = 0; column < record.Width; column++)
        {
            var total = Numerals.Parse(record[column], mark) ?? 0;
            if (total == 0)
                continue;

            var sum = above.Sum(other => Numerals.Parse(other[column], mark) ?? 0);
            if (Math.Abs(sum - total) <= SumTolerance * Math.Abs(total))
                return true;
        }

        return false;
    }

    private static string[] WordsOf(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A row of one cell of words, or that begins like a footnote, unless it is shaped like data.</summary>
    private bool IsNote(int index)
    {
        // In a table of one column, every row has just one cell.
        var record = rows[index];
        var label = record.FirstFilled;
        if (width < 2 || DataShape.KindOf(label) != CellKinds.Word)
            return false;
        if (record.HasOneCell)
            return !IsNameWithoutValue(index);

        var dataBeginSo = RowLabels.IsNote(rows[0][record.FirstFilledColumn]);
        return RowLabels.IsNote(label) && !dataBeginSo && !IsDataAfterSign(record);
    }

    /// <summary>Such as a survey of the stream "#2 Slough".</summary>
    private bool IsDataAfterSign(TextRecord record)
    {
        var label = record.FirstFilled;
        if (!RowLabels.StartsWithSign(label) || label.Length == 1 || !shape.Fits(record))
            return false;
        if (IsCommentedOut(record))
            return false;

        // In a table of words any footnote with a comma fits, and only the space after its sign tells it apart.
        return shape.HasValues ? shape.FillsValueColumn(record) : label[1] != ' ';
    }

    /// <summary>Such as "#Bear" below the surveys of Bear, which is no second stream.</summary>
    private bool IsCommentedOut(TextRecord record) =>
        shape.CellsOf(record.FirstFilledColumn).Contains(record.FirstFilled.TrimStart('#', ' '));

    /// <summary>Whether a lone cell in a table of two columns goes on from the names above it.</summary>
    private bool IsNameWithoutValue(int index)
    {
        var record = rows[index];
        var followsBlankRow = record.Row > rows[index - 1].Row + 1;
        if (width != NameAndValue || followsBlankRow || !shape.Fits(record))
            return false;

        var names = shape.CellsOf(record.FirstFilledColumn).ToList();
        var label = record.FirstFilled;
        if (names.Count == 0 || RowLabels.IsNote(label) || RowLabels.IsTotal(label) || label.EndsWith('.'))
            return false;

        var words = WordsOf(label);
        var isProperName = words.Length <= MostWordsInName && !words.Any(word => char.IsLower(word[0]));
        return isProperName || names.Exists(name => WordsOf(name).Length >= words.Length);
    }

    /// <summary>
    /// A row labelled as a total where no other is, or a row with no label that holds a column's sum.
    /// </summary>
    private bool IsTotal(int index)
    {
        var record = rows[index];
        var isLabelled = RowLabels.IsTotal(record.FirstFilled);
        if (!isLabelled && record.Leftmost.Length > 0)
            return false;

        var above = rows[..index];
        if (isLabelled)
            return above.TrueForAll(other => other.FirstFilled != record.FirstFilled) && !IsDatedData(record, above);

        var othersAreLabelled = above.TrueForAll(other => other.Leftmost.Length > 0);
        return above.Count >= FewestRowsInSum && othersAreLabelled && HoldsColumnSum(record, above);
    }

    /// <summary>A total belongs to no one day, so a row with a date and no sum is of a place so named.</summary>
    private bool IsDatedData(TextRecord record, List<TextRecord> above) =>
        shape.Fits(record) && shape.HasInPlace(record, CellKinds.Date) && !HoldsColumnSum(record, above);
}
