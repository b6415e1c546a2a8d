using System.Text.RegularExpressions;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Delimited;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Decides whether a file writes one and a half as 1.5 or as 1,5.</summary>
internal static partial class DecimalMarks
{
    public static DecimalMark Detect(IReadOnlyList<TextRecord> records, string[] headers, char delimiter)
    {
        var comma = false;
        TableFormatException? doubt = null;
        foreach (var record in records)
        {
            foreach (var (cell, header) in record.Cells.Zip(headers))
            {
                if (!MarkedNumber().IsMatch(cell))
                    continue;

                // Files that use semicolons come from locales where a point may group thousands.
                var hasComma = cell.Contains(',', StringComparison.Ordinal);
                if (CouldBeThousands().IsMatch(cell) && (hasComma || delimiter == ';'))
                    doubt ??= Ambiguous(cell, record.Row, header);
                else if (hasComma)
                    comma = true;
                else
                    return DecimalMark.Point;
            }
        }

        return comma ? DecimalMark.Comma : doubt is null ? DecimalMark.Point : throw doubt;
    }

    private static TableFormatException Ambiguous(string cell, int row, string header) => new(
        $"the mark in {Words.Quote(cell)} could group thousands or start decimals. Remove thousands separators, or set 'decimal' to point or comma.",
        row,
        header);

    [GeneratedRegex(@"^[+-]?[0-9]*[.,][0-9]+([eE][+-]?[0-9]+)?$")]
    private static partial Regex MarkedNumber();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex CouldBeThousands();
}
