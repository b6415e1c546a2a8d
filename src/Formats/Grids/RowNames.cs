using Pipeline.Sdk.Findings;

namespace Pipeline.Formats.Grids;

/// <summary>Recognises the row names that R and pandas write in a first column.</summary>
internal static class RowNames
{
    /// <summary>
    /// R's write.table gives row names no header, so each row has one cell more than the header. An unquoted decimal
    /// comma also adds a cell, and so does a separator at the end of each row. Those must not shift the columns.
    /// </summary>
    public static bool LackHeader(TextRecord header, List<TextRecord> data, Delimiter delimiter)
    {
        if (!HaveExtraCell(header, data))
            return false;
        if (!data.Exists(EndsFilled))
            return AreQuotedAsByR(header, data) && CountTheRows(data);
        if (delimiter != Delimiter.Comma && CountTheRows(data))
            return true;
        if (!data.TrueForAll(record => record.StartsQuoted))
            return false;
        if (AreRowNumbers(data) && (data.TrueForAll(EndsFilled) || CountTheRows(data)))
            return true;

        var commaMayBeDecimal = delimiter == Delimiter.Comma && data.Where(EndsFilled).All(HasDigitsAroundComma);
        return header.StartsQuoted && AreDistinct(data) && !commaMayBeDecimal;
    }

    /// <summary>
    /// Questions a cell more in every row, where <see cref="LackHeader"/> cannot be sure that the first is a row name.
    /// </summary>
    public static void QuestionExtraCell(TextRecord header, List<TextRecord> data, Delimiter delimiter, Reading reading)
    {
        if (!HaveExtraCell(header, data) || header.HasValue || !AreDistinct(data))
            return;

        var doubt = $"If R wrote row names first, set 'skip_rows: {header.Row}' and {ColumnsSetting(header)}.";
        if (data.Exists(EndsFilled))
        {
            // An unquoted comma within a number is then the likelier cause, and those settings would hide it.
            if (delimiter == Delimiter.Comma)
                return;

            throw new TableFormatException(
                $"every row has one cell more than row {header.Row}. {doubt} {Headers.TitleRemedy} "
                    + "Otherwise check for a stray separator, or a column with no name.",
                data[0].Row
            );
        }

        if (AreQuotedAsByR(header, data))
        {
            var message = $"every row ends in an empty cell that has no header, and is left out. {doubt}";
            reading.Remark(Severity.Warning, "row-names", message, data[0].Row);
        }
    }

    /// <summary>Whether the first column only numbers the rows. Years say more than that.</summary>
    public static bool AreRowNumbers(List<TextRecord> data) =>
        data.TrueForAll(record => IsDigits(record.Leftmost))
        && !data.TrueForAll(record => Years.IsYear(record.Leftmost));

    private static string ColumnsSetting(TextRecord header) =>
        $"'columns: [{Headers.RowNameColumn}, {string.Join(", ", header.Cells)}]'";

    private static bool HaveExtraCell(TextRecord header, List<TextRecord> data) =>
        data.TrueForAll(record => record.Width == header.Width + 1);

    /// <summary>R quotes names, even those that are digits, and leaves numbers bare.</summary>
    private static bool AreQuotedAsByR(TextRecord header, List<TextRecord> data) =>
        header.StartsQuoted
        && data.TrueForAll(record => record.StartsQuoted)
        && data.Exists(record => record.HasBareCell);

    private static bool AreDistinct(List<TextRecord> data) =>
        data.DistinctBy(record => record.Leftmost).Count() == data.Count;

    private static bool CountTheRows(List<TextRecord> data) =>
        data.Index().All(row => row.Item.Leftmost == $"{row.Index + 1}");

    private static bool EndsFilled(TextRecord record) => record.Cells[^1].Length > 0;

    private static bool IsDigits(string cell) => cell.All(char.IsAsciiDigit);

    /// <summary>Whether two cells after the name could be the halves of one number. A year is no such half.</summary>
    private static bool HasDigitsAroundComma(TextRecord record)
    {
        var pairs = record.Cells.Skip(1).Zip(record.Cells.Skip(2));
        return pairs.Any(pair => !Years.IsYear(pair.First) && Numerals.IsNumber($"{pair.First},{pair.Second}"));
    }
}
