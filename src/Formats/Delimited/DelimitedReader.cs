using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;

namespace Pipeline.Formats.Delimited;

/// <summary>Reads CSV and its relatives.</summary>
internal static class DelimitedReader
{
    private const int Sample = 50;

    /// <summary>In order of preference. A comma is often within cells, and a space more often still.</summary>
    private static readonly Delimiter[] Candidates =
    [
        Delimiter.Tab,
        Delimiter.Semicolon,
        Delimiter.Bar,
        Delimiter.Comma,
        Delimiter.Whitespace,
    ];

    public static FileTable Read(string text, Dialect dialect, Reading reading)
    {
        // Excel writes and obeys a first line such as "sep=;".
        var skipped = dialect.SkipRows ?? 0;
        if (
            skipped == 0
            && text is ['s', 'e', 'p', '=', var named, '\r' or '\n', ..]
            && Enum.IsDefined((Delimiter)named)
        )
            (dialect, skipped) = (dialect with { Delimiter = dialect.Delimiter ?? (Delimiter)named }, 1);

        var delimiter = dialect.Delimiter
            ?? Candidates
                .Prepend(Delimiter.Comma)
                .Select((candidate, i) => (candidate, Score: i == 0 ? 0 : Regularity(text, candidate, skipped)))
                .MaxBy(pair => pair.Score)
                .candidate;
        reading.Detected["delimiter"] = delimiter.ToString().ToLowerInvariant();
        var splitter = new RecordSplitter(text, delimiter);
        var records = splitter.Records(skipped).ToList();
        if (splitter.SwallowingRow is { } row)
            reading.Remark(
                Severity.Warning,
                "quoted-rows",
                "a quoted cell runs over several lines that look like rows. If they are, they were not read: remove the quotation marks.",
                row
            );
        return GridReader.Read(records, dialect, delimiter, reading);
    }

    /// <summary>How many of the first rows a delimiter splits into the same number of cells. One that splits a header so too beats any that does not.</summary>
    private static int Regularity(string text, Delimiter delimiter, int skipped)
    {
        var records = new List<TextRecord>();
        try
        {
            foreach (var record in new RecordSplitter(text, delimiter).Records(skipped).Take(Sample))
                records.Add(record);
        }
        catch (TableFormatException)
        {
            // The rows so far still count. If this delimiter is the best, reading will name the fault.
        }

        var (width, count) = records
            .Where(record => record.Cells.Length > 1)
            .CountBy(record => record.Cells.Length)
            .DefaultIfEmpty()
            .MaxBy(same => same.Value);
        var headers = records
            .Where(record => !record.Cells.Any(CellTyping.IsValue))
            .Select(record => record.Cells.Length)
            .ToList();
        if (delimiter != Delimiter.Whitespace)
            return count + (count > 1 && headers.Contains(width) ? Sample : 0);

        // Names have spaces in them too, so only a regular table with numbers is taken to be split by spaces.
        var isRegular =
            count == records.Count
            || headers.Contains(width)
            || (headers.Contains(width - 1) && records[0].StartsQuoted);
        var hasOwnHeader =
            count > 1
            && count == records.Count
            && !records[0].Cells.Any(cell => CellTyping.IsValue(cell) || cell.AsSpan().ContainsAny(",;|"));
        return isRegular && records.Exists(record => record.Cells.Any(Numerals.IsNumber))
            ? count + (hasOwnHeader ? Sample : 0)
            : 0;
    }
}
