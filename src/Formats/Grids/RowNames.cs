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
        if (!data.TrueForAll(record => record.Width == header.Width + 1) || !data.Exists(EndsFilled))
            return false;
        if (delimiter != Delimiter.Comma && CountTheRows(data))
            return true;
        if (!data.TrueForAll(record => record.StartsQuoted))
            return false;
        if (AreRowNumbers(data) && (data.TrueForAll(EndsFilled) || CountTheRows(data)))
            return true;

        var areDistinct = data.DistinctBy(record => record.Leftmost).Count() == data.Count;
        var commaMayBeDecimal = delimiter == Delimiter.Comma && data.Where(EndsFilled).All(HasDigitsAroundComma);
        return header.StartsQuoted && areDistinct && !commaMayBeDecimal;
    }

    /// <summary>Whether the first column only numbers the rows. Years say more than that.</summary>
    public static bool AreRowNumbers(List<TextRecord> data) =>
        data.TrueForAll(record => IsDigits(record.Leftmost))
        && !data.TrueForAll(record => Years.IsYear(record.Leftmost));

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
