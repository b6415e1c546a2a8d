using System.Globalization;

namespace Pipeline.Formats.Grids;

/// <summary>A rectangle of a sheet or a text file, written as a spreadsheet writes it.</summary>
/// <param name="Sheet">The sheet's name, if the range gives one.</param>
internal sealed record GridRange(CellAddress First, CellAddress Last, string? Sheet = null)
{
    /// <summary>Excel's last column is XFD. More letters are a name or a slip.</summary>
    private const int MostLetters = 3;

    private const int Endless = int.MaxValue;

    public static GridRange Everything { get; } = new(new(Row: 1, Column: 0), new(Endless, Endless));

    /// <summary>Reads such as B3:F40, B3:F, B:F, 3:40 or 'Red Creek'!$B$3:$F$40. Null if it is none of those.</summary>
    public static GridRange? Parse(string text)
    {
        var sheetEnd = text.LastIndexOf('!');
        var corners = text[(sheetEnd + 1)..].Split(':', StringSplitOptions.TrimEntries);
        if (corners is not [var from, var to])
            return null;
        if (Corner(from, Everything.First) is not { } first || Corner(to, Everything.Last) is not { } last)
            return null;
        if (first.Row > last.Row || first.Column > last.Column)
            return null;

        return new GridRange(first, last, sheetEnd < 0 ? null : Unquoted(text[..sheetEnd].Trim()));
    }

    public static TableFormatException NothingWithin() =>
        new("every cell of 'range' is empty. Check it against the file's own rows and columns.");

    public bool Contains(CellAddress cell) =>
        cell.Row >= First.Row && cell.Row <= Last.Row && cell.Column >= First.Column && cell.Column <= Last.Column;

    /// <summary>The records of its rows. No more are asked for than it takes to pass the last.</summary>
    public IEnumerable<TextRecord> RowsOf(IEnumerable<TextRecord> records)
    {
        foreach (var record in records)
        {
            if (record.Row >= First.Row && record.Row <= Last.Row)
                yield return record;
            if (record.Row >= Last.Row)
                yield break;
        }
    }

    /// <summary>The part of a record in its columns. Null if nothing is there.</summary>
    public TextRecord? Crop(TextRecord record)
    {
        var end = Math.Min(record.Width - 1, Last.Column) + 1;
        if (end <= First.Column)
            return null;

        var cells = record.Cells[First.Column..end];
        if (!cells.AsSpan().ContainsAnyExcept(""))
            return null;
        return record with { Cells = cells, StartsQuoted = record.StartsQuoted && First.Column == 0 };
    }

    /// <param name="open">Supplies the row or the column, if the text leaves it out.</param>
    private static CellAddress? Corner(string text, CellAddress open)
    {
        var plain = text.Replace("$", "", StringComparison.Ordinal);
        var letterCount = plain.TakeWhile(char.IsAsciiLetter).Count();
        if (plain.Length == 0 || letterCount > MostLetters)
            return null;

        var column = letterCount == 0 ? open.Column : CellAddress.ColumnOf(plain.AsSpan(0, letterCount));
        if (letterCount == plain.Length)
            return open with { Column = column };

        var isRow = int.TryParse(plain[letterCount..], NumberStyles.None, CultureInfo.InvariantCulture, out var row);
        return isRow && row > 0 ? new CellAddress(row, column) : null;
    }

    /// <summary>Excel puts a name with spaces between apostrophes, and doubles any apostrophe within it.</summary>
    private static string Unquoted(string name) =>
        name is ['\'', .. var inner, '\''] ? inner.Replace("''", "'", StringComparison.Ordinal) : name;
}
