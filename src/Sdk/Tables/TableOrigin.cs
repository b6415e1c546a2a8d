namespace Pipeline.Sdk.Tables;

/// <summary>
/// Where a table's rows and columns lie in the file that it came from. A stage that reads a file sets this as the
/// <see cref="Table.Origin"/> of its output, so that later stages' messages can name the user's own row and header.
/// </summary>
/// <param name="Setting">The setting that names the file.</param>
/// <param name="Runs">The runs of table rows that follow one another in the file, in the table's order.</param>
/// <param name="Headers">Each column's header as the file spells it, by the column's name.</param>
public sealed record TableOrigin(
    string Setting,
    IReadOnlyList<RowRun> Runs,
    IReadOnlyDictionary<string, string> Headers
)
{
    /// <summary>What was detected of the file's form, such as its delimiter. The manifest keeps it.</summary>
    public IReadOnlyDictionary<string, string> Detected { get; init; } = new Dictionary<string, string>();

    /// <summary>Makes an origin from the place of every row, by joining consecutive rows into runs.</summary>
    /// <param name="fileRows">Each table row's number in the file, or 0 if it came from elsewhere.</param>
    public static TableOrigin Of(
        string setting,
        IReadOnlyList<int> fileRows,
        IReadOnlyDictionary<string, string> headers
    )
    {
        var runs = new List<RowRun>();
        for (var row = 0; row < fileRows.Count; row++)
        {
            var continuesRun = row > 0 && fileRows[row] == fileRows[row - 1] + 1;
            if (!continuesRun)
                runs.Add(new RowRun(row, fileRows[row]));
        }

        return new TableOrigin(setting, [.. runs], headers);
    }

    /// <summary>The number in the file, from 1, of a row of the table, which counts from 0.</summary>
    public int FileRow(int tableRow)
    {
        if (Runs.Count == 0)
            return tableRow + 1;

        var run = RunHolding(tableRow);
        return run.FileRow + tableRow - run.TableRow;
    }

    /// <summary>A binary search for the last run that starts at or before a row.</summary>
    private RowRun RunHolding(int tableRow)
    {
        var low = 0;
        var high = Runs.Count;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (Runs[middle].TableRow <= tableRow)
                low = middle;
            else
                high = middle;
        }

        return Runs[low];
    }
}

/// <summary>
/// The start of a run of rows that are consecutive both in a table and in its file. <see cref="TableOrigin.Of"/> makes
/// these, so a plugin seldom needs to.
/// </summary>
/// <param name="TableRow">The index of the run's first row in the table, from 0.</param>
/// <param name="FileRow">The number of that row in the file, from 1.</param>
public sealed record RowRun(int TableRow, int FileRow);
