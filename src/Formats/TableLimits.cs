using Pipeline.Formats.Grids;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats;

/// <summary>
/// The most that an input table may hold, so that a damaged or hostile file cannot exhaust the memory. docs/limits.md
/// states these.
/// </summary>
internal static class TableLimits
{
    public const int MostColumns = 100_000;
    public const int LongestCell = 100_000;
    public const long MostCells = 100_000_000;
    public const long MostUnpackedBytes = 1_000_000_000;

    public static void CheckSize(long rows, long columns)
    {
        if (IsTooLarge(rows, columns))
        {
            throw new TableFormatException(
                $"the table is past the limits of {Words.Count(MostColumns)} columns "
                    + $"and {Words.Count(MostCells)} cells. Keep only the rows and columns needed."
            );
        }
    }

    /// <summary>Checks the rectangle that a sheet's filled cells span.</summary>
    public static void CheckExtent(CellAddress first, CellAddress last)
    {
        if (IsTooLarge(last.Row - first.Row + 1L, last.Column - first.Column + 1L))
        {
            throw new TableFormatException(
                $"filled cells reach to row {last.Row} and column {CellAddress.LettersOf(last.Column)}, which is past "
                    + $"the limit of {Words.Count(MostCells)} cells. Clear any stray cell, or set 'range'."
            );
        }
    }

    public static void CheckCell(string cell, int row)
    {
        if (cell.Length > LongestCell)
        {
            throw new TableFormatException(
                $"a cell has more than {Words.Count(LongestCell)} characters. "
                    + "Look for a quotation mark that is not closed.",
                row
            );
        }
    }

    private static bool IsTooLarge(long rows, long columns) =>
        columns > MostColumns || (double)rows * columns > MostCells;
}
