using Pipeline.Sdk.Text;

namespace Pipeline.Formats;

/// <summary>What any input table may hold. docs/limits.md states these.</summary>
internal static class TableLimits
{
    public const int Columns = 100_000;
    public const int CellLength = 100_000;
    public const long Cells = 100_000_000;
    public const long UnpackedBytes = 1_000_000_000;

    public static void Check(long rows, long columns)
    {
        if (columns > Columns || (double)rows * columns > Cells)
            throw new TableFormatException(
                $"the table is past the limits of {Words.Count(Columns)} columns and {Words.Count(Cells)} cells. Keep only the rows and columns needed."
            );
    }

    public static void CheckCell(int length, int row)
    {
        if (length > CellLength)
            throw new TableFormatException(
                $"a cell has more than {Words.Count(CellLength)} characters. Look for a quotation mark that is not closed.",
                row
            );
    }
}
