using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Delimited;

/// <summary>Applies the setting <c>range</c> to the records of a text file.</summary>
internal static class TextRange
{
    public static List<TextRecord> Crop(IEnumerable<TextRecord> records, GridRange? range, Reading reading)
    {
        if (range is null)
            return [.. records];

        var rows = range.RowsOf(records).ToList();
        var cropped = rows.Select(range.Crop).OfType<TextRecord>().ToList();
        if (cropped.Count == 0)
            throw GridRange.NothingWithin();

        WarnOfLongerRow(rows, range, reading);
        return cropped;
    }

    /// <summary>
    /// A stray separator, as in an unquoted 1,250, moves the cells after it. Without a range the longer row is refused.
    /// With one, what it pushes out might also be another table's.
    /// </summary>
    private static void WarnOfLongerRow(List<TextRecord> rows, GridRange range, Reading reading)
    {
        var widest = 0;
        foreach (var record in rows)
        {
            var isBelowFullRow = widest > range.Last.Column;
            if (isBelowFullRow && record.Width > widest)
            {
                reading.Remark(
                    Severity.Warning,
                    "longer-row",
                    $"the row has {Words.Count(record.Width, "cell")}, and those above it have at most {widest}. "
                        + "Check that no stray separator has moved its values out of their columns.",
                    record.Row
                );
                return;
            }

            widest = Math.Max(widest, record.Width);
        }
    }
}
