namespace Pipeline.Formats.Grids;

/// <summary>
/// Recognises a header that begins with '#'. NumPy and many loggers write theirs as a comment, and a person may call
/// a column "# fish", or just "#".
/// </summary>
internal static class CommentedHeader
{
    private const char Sign = '#';

    /// <summary>The row as a header of so many columns, without its sign. Null if it is not shaped like one.</summary>
    public static TextRecord? From(TextRecord record, int width)
    {
        if (!record.Leftmost.StartsWith(Sign))
            return null;

        // Between spaces, the sign is a cell of its own. Otherwise a sign alone is the name of a column.
        var firstName = record.Leftmost.TrimStart(Sign).TrimStart();
        var isOwnCell = firstName.Length == 0 && record.Width == width + 1;
        var names = isOwnCell ? record.Cells[1..] : [.. record.Cells];
        if (firstName.Length > 0)
            names[0] = firstName;

        var header = record with { Cells = names };
        var namesEveryColumn = header.FilledCount == width;
        return namesEveryColumn && (!header.HasValue || IsWideHeader(header)) ? header : null;
    }

    /// <summary>Whether a row has names and then years in order, as the header of a wide table does.</summary>
    public static bool IsWideHeader(TextRecord record)
    {
        var values = Array.FindAll(record.Cells, CellTyping.IsValue);
        var areInOrder = values.SequenceEqual(values.Distinct().Order(StringComparer.Ordinal));
        return values.Length > 1 && values.All(Years.IsYear) && areInOrder;
    }
}
