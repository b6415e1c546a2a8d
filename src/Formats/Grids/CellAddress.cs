using System.Globalization;

namespace Pipeline.Formats.Grids;

/// <summary>A cell's place in a sheet.</summary>
/// <param name="Row">From 1.</param>
/// <param name="Column">From 0.</param>
internal readonly record struct CellAddress(int Row, int Column)
{
    private const int Letters = 26;

    /// <summary>Reads a reference such as "AB12".</summary>
    public static CellAddress Parse(string reference)
    {
        var firstDigit = reference.AsSpan().IndexOfAnyInRange('0', '9');
        var row = int.Parse(reference.AsSpan(firstDigit), CultureInfo.InvariantCulture);
        return new CellAddress(row, ColumnOf(reference.AsSpan(0, firstDigit)));
    }

    /// <summary>The column that letters name. They count A to Z, then AA, and so on.</summary>
    public static int ColumnOf(ReadOnlySpan<char> letters)
    {
        var columnFromOne = 0;
        foreach (var letter in letters)
            columnFromOne = Letters * columnFromOne + (char.ToUpperInvariant(letter) - 'A' + 1);
        return columnFromOne - 1;
    }

    public static string LettersOf(int column)
    {
        var last = (char)('A' + column % Letters);
        return column < Letters ? $"{last}" : $"{LettersOf(column / Letters - 1)}{last}";
    }

    public override string ToString() => $"{LettersOf(Column)}{Row}";
}
