using System.Globalization;

namespace Pipeline.Formats.Grids;

/// <summary>What one column's own cells show of its decimal mark.</summary>
/// <param name="Mark">The mark of the first cell that only one mark can read. Null if there is no such cell.</param>
/// <param name="FirstAmbiguous">The index of the first cell, such as 1,234, that the marks read differently.</param>
/// <param name="CommaCells">The first few cells that only a decimal comma can read.</param>
internal sealed record MarkEvidence(TextColumn Column, DecimalMark? Mark, int? FirstAmbiguous, List<string> CommaCells)
{
    /// <summary>Fewer cells than this that need a decimal comma may be typing slips.</summary>
    public const int EnoughCommaCells = 3;

    /// <summary>The most digits that a whole number has without a mark between thousands.</summary>
    private const int GroupLength = 3;

    /// <summary>In a list of two neighbours, such as reaches 2,3, the second is at most this much greater.</summary>
    private const int WidestStepInList = 3;

    public bool HasMarkedNumber => Mark is not null || FirstAmbiguous is not null;

    /// <summary>The cell at <see cref="FirstAmbiguous"/>.</summary>
    public string AmbiguousCell => Column.Cells[FirstAmbiguous!.Value]!;

    /// <summary>The decimal mark that would make that cell a fraction.</summary>
    public DecimalMark MarkOfFraction => HasComma(AmbiguousCell) ? DecimalMark.Comma : DecimalMark.Point;

    /// <summary>
    /// Whether the column is like 90 and 1,200. A program that wrote fractions would either drop the last zeros of the
    /// one or add three to the other, so the mark most likely groups thousands.
    /// </summary>
    public bool LooksGrouped
    {
        get
        {
            var unmarked = Column.Filled.Where(cell => cell != "0" && cell.All(char.IsAsciiDigit)).ToList();
            var onlySmallAreUnmarked = unmarked.Count > 0 && unmarked.TrueForAll(cell => cell.Length <= GroupLength);
            return onlySmallAreUnmarked && Column.Filled.Any(cell => HasMark(cell) && cell.EndsWith('0'));
        }
    }

    /// <summary>Whether every comma in the column could as well separate two items, as in reaches 1,2.</summary>
    public bool MayBeLists => Column.Filled.Where(HasComma).All(cell => Step(cell) is > 0 and <= WidestStepInList);

    /// <summary>Whether every comma could separate two items in order, however far apart, as in reaches 2,7.</summary>
    public bool MayBeWideLists => Column.Filled.Where(HasComma).All(cell => Step(cell) > 0);

    public static MarkEvidence Of(TextColumn column)
    {
        // In a column of remarks, "1,5" may be a list of two things. Such a column shows nothing of the mark.
        var canShowMark = column.IsMostlyNumbers;
        int? firstAmbiguous = null;
        var commaCells = new List<string>();
        for (var index = 0; index < column.Cells.Length && commaCells.Count < EnoughCommaCells; index++)
        {
            var cell = column.Cells[index];
            if (cell is null || !HasMark(cell))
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

        if (commaCells.Count > 0 && firstAmbiguous is null && column.Filled.Any(IsLongList))
            commaCells.Clear();
        return new MarkEvidence(column, commaCells.Count > 0 ? DecimalMark.Comma : null, firstAmbiguous, commaCells);
    }

    private static bool HasMark(string cell) => cell.AsSpan().ContainsAny('.', ',');

    private static bool HasComma(string cell) => cell.Contains(',', StringComparison.Ordinal);

    /// <summary>Such as 1,2,3, which no mark can read, and which shows that 1,2 in its column is a list too.</summary>
    private static bool IsLongList(string cell) =>
        cell.AsSpan().Count(',') > 1 && cell.Split(',').All(item => Item(item) is not null) && !Numerals.IsNumber(cell);

    /// <summary>How much greater the second of two items is. Null unless the cell could be such a pair.</summary>
    private static int? Step(string cell) =>
        cell.Split(',') is [var first, var second] ? Item(second) - Item(first) : null;

    /// <summary>Null unless the text could number an item, which it does from 1 and with no leading zero.</summary>
    private static int? Item(string text)
    {
        var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var item);
        return isNumber && text[0] != '0' ? item : null;
    }
}
