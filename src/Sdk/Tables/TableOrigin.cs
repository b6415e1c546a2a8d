namespace Pipeline.Sdk.Tables;

/// <summary>How a table's rows and columns lie in the file that it came from, so that messages can point there.</summary>
/// <param name="Setting">The setting that names the file.</param>
/// <param name="Runs">The runs of table rows that follow one another in the file, in order.</param>
/// <param name="Headers">Each column's header as the file spells it.</param>
public sealed record TableOrigin(
    string Setting,
    IReadOnlyList<RowRun> Runs,
    IReadOnlyDictionary<string, string> Headers
)
{
    /// <summary>What was found of the file's form, such as its delimiter. The manifest keeps it.</summary>
    public IReadOnlyDictionary<string, string> Detected { get; init; } = new Dictionary<string, string>();

    /// <param name="fileRows">Each table row's number in the file, or 0 if it came from elsewhere.</param>
    public static TableOrigin Of(
        string setting,
        IReadOnlyList<int> fileRows,
        IReadOnlyDictionary<string, string> headers
    )
    {
        var starts = Enumerable
            .Range(0, fileRows.Count)
            .Where(row => row == 0 || fileRows[row] != fileRows[row - 1] + 1);
        return new TableOrigin(setting, [.. starts.Select(row => new RowRun(row, fileRows[row]))], headers);
    }

    public int FileRow(int tableRow)
    {
        var (low, high) = (0, Runs.Count);
        while (high - low > 1)
            (low, high) =
                Runs[(low + high) / 2].TableRow <= tableRow ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return Runs.Count == 0 ? tableRow + 1 : Runs[low].FileRow + tableRow - Runs[low].TableRow;
    }
}

/// <summary>The first row of a run, in the table (from 0) and in the file (from 1).</summary>
public sealed record RowRun(int TableRow, int FileRow);
