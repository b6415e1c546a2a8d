using System.Globalization;

namespace Pipeline.Formats.Grids;

/// <summary>Tells years from other whole numbers.</summary>
internal static class Years
{
    // A whole number strictly between these is taken for a year.
    private const int StartAfter = 1800;
    private const int EndBefore = 2200;

    public static bool IsLikely(int year) => year is > StartAfter and < EndBefore;

    public static bool IsYear(string cell) =>
        int.TryParse(cell, CultureInfo.InvariantCulture, out var year) && IsLikely(year);
}
