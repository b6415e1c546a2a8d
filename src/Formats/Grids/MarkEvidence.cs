namespace Pipeline.Formats.Grids;

/// <summary>What one column's own cells show of its decimal mark.</summary>
/// <param name="Mark">The mark of the first cell that only one mark can read. Null if there is no such cell.</param>
/// <param name="FirstAmbiguous">The index of the first cell, such as 1,234, that the marks read differently.</param>
/// <param name="CommaCells">The first few cells that only a decimal comma can read.</param>
internal sealed record MarkEvidence(TextColumn Column, DecimalMark? Mark, int? FirstAmbiguous, List<string> CommaCells)
{
    /// <summary>Fewer cells than this that need a decimal comma may be typing slips.</summary>
    public const int EnoughCommaCells = 3;

    /// <summary>How many cells are looked at to see whether a column is mostly numbers.</summary>
    private const int SampleCells = 40;

    public static MarkEvidence Of(TextColumn column)
    {
        // In a column of remarks, "1,5" may be a list of two things. Such a column shows nothing of the mark.
        var canShowMark = IsMostlyNumbers(column);
        int? firstAmbiguous = null;
        var commaCells = new List<string>();
        for (var index = 0; index < column.Cells.Length && commaCells.Count < EnoughCommaCells; index++)
        {
            var cell = column.Cells[index];
            if (cell is null || !cell.AsSpan().ContainsAny('.', ','))
                continue;

            var pointReadsIt = Numerals.Parse(cell, DecimalMark.Point) is not null;
            var commaReadsIt = Numerals.Parse(cell, DecimalMark.Comma) is not null;
            if (pointReadsIt && commaReadsIt)
                firstAmbiguous ??= index;
            else if (canShowMark && commaReadsIt)
                commaCells.Add(cell);
            else if (canShowMark && pointReadsIt && commaCells.Count == 0)
                return new MarkEvidence(column, DecimalMark.Point, FirstAmbiguous: null, CommaCells: []);
        }

        return new MarkEvidence(column, commaCells.Count > 0 ? DecimalMark.Comma : null, firstAmbiguous, commaCells);
    }

    private static bool IsMostlyNumbers(TextColumn column)
    {
        var sample = column.Cells.OfType<string>().Take(SampleCells).ToList();
        return 2 * sample.Count(Numerals.IsNumber) >= sample.Count;
    }
}
