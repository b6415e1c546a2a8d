namespace Pipeline.Formats.Grids;

/// <summary>Matches the numbers in the setting 'missing' by value, so that 9999 also stands for 9999.0.</summary>
internal static class MissingCodes
{
    /// <summary>Word makes this of the hyphen in a negative number.</summary>
    private const char EnDash = '\u2013';

    /// <summary>The column with null for each cell that equals a code. A column of names is left as it is.</summary>
    public static TextColumn Remove(TextColumn column, DecimalMark mark, IReadOnlyList<string> codes)
    {
        var numbers = codes.Select(code => ValueOfCode(code, mark)).OfType<double>().ToHashSet();
        if (numbers.Count == 0 || !column.IsMostlyNumbers)
            return column;

        return column with
        {
            Cells = Array.ConvertAll(column.Cells, cell => EqualsCode(cell) ? null : cell),
        };

        bool EqualsCode(string? cell) =>
            cell is not null && CellTyping.ParseNumber(cell, mark) is { } number && numbers.Contains(number);
    }

    /// <summary>A pipeline file writes numbers with a point, but a code may be copied from the data.</summary>
    private static double? ValueOfCode(string code, DecimalMark columnMark)
    {
        var mark = code.Contains(',', StringComparison.Ordinal) ? columnMark : DecimalMark.Point;
        return CellTyping.ParseNumber(code.Replace(EnDash, '-'), mark);
    }
}
