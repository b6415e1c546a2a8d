namespace Pipeline.Formats.Grids;

/// <summary>
/// Recognises the rows within a table that hold only a year or a name, and set one block of rows off from the next.
/// Where each row has a year or a name of its own, such a row is data whose values are missing.
/// </summary>
/// <param name="rows">The table's rows, without its header.</param>
internal sealed class SpacerRows(List<TextRecord> rows, DataShape shape)
{
    /// <summary>With fewer columns, a year or a name alone lacks only its one value.</summary>
    private const int FewestColumnsInBlocks = 3;

    public bool IsSpacer(int index)
    {
        var record = rows[index];
        if (!record.HasOneCell || !IsYearOrName(record.FirstFilled))
            return false;
        if (shape.IsOutOfPlace(record.FirstFilled, record.FirstFilledColumn))
            return true;

        return shape.Width >= FewestColumnsInBlocks && IsInColumnOfBlocks(index);
    }

    /// <summary>
    /// Whether a spacer is all that tells the rows below it from those above, as a stream's name is in a table that has
    /// no column for it.
    /// </summary>
    public bool IsOnlyLabelOfBlock(int index)
    {
        var record = rows[index];
        var label = record.FirstFilled;
        var isBetweenRows = index > 0 && index < rows.Count - 1;
        if (!isBetweenRows || RowLabels.IsNote(label) || !shape.IsOutOfPlace(label, record.FirstFilledColumn))
            return false;

        return Years.IsYear(label) ? !shape.HasYears : !rows[index + 1].Cells.Contains(label);
    }

    private static bool IsYearOrName(string cell) =>
        Years.IsYear(cell) || (DataShape.KindOf(cell) == CellKinds.Word && !char.IsAsciiDigit(cell[0]));

    /// <summary>Whether the cell is in a column of years or names that several rows share, and each repeats.</summary>
    private bool IsInColumnOfBlocks(int index)
    {
        var label = rows[index].FirstFilled;
        var column = rows[index].FirstFilledColumn;
        if (Years.IsYear(label) && !shape.IsOfYears(column))
            return false;

        // If the row below leaves this cell empty, it relies on this row, which must not vanish.
        var below = rows.ElementAtOrDefault(index + 1)?[column];
        if (below == "")
            return false;

        var above = rows.ElementAtOrDefault(index - 1)?[column];
        return label == above || label == below || shape.Repeats(column);
    }
}
