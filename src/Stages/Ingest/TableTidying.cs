using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>Gives the same data the same names and types, whichever program saved them.</summary>
internal static class TableTidying
{
    /// <summary>2^53. Beyond it, a double cannot hold every integer.</summary>
    private const double LargestExactInteger = 9007199254740992;

    /// <summary>The table with its final column names, and with its origin in the file.</summary>
    /// <param name="fileRows">Each row's number in the file.</param>
    /// <param name="keepsCase">Whether the headers are a sampler's own names for its parameters.</param>
    public static Table Tidy(
        Table table,
        IReadOnlyList<int> fileRows,
        IReadOnlyDictionary<string, string> rename,
        bool keepsCase
    )
    {
        rename = WithoutCommentSigns(rename, table);
        InputException.ThrowIfAny(UnknownHeaders(table, rename.Keys));

        var names = new ColumnNames([.. table.Columns.Select(column => column.Name)], rename, keepsCase);
        var headersByName = new Dictionary<string, string>();
        var columns = new List<Column>();
        foreach (var column in table.Columns)
        {
            var name = names.Of(column.Name);
            if (!headersByName.TryAdd(name, column.Name))
                throw SameName(headersByName[name], column.Name, name);

            columns.Add(WholeAsIntegers(column).Renamed(name));
        }

        return new Table(columns) { Origin = TableOrigin.Of(IngestStage.FileSetting, fileRows, headersByName) };
    }

    /// <summary>A header in lower case, with an underscore for each run of white space.</summary>
    public static string PlainName(string header)
    {
        var words = header.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join('_', words);
    }

    /// <summary>
    /// R stores years as doubles, and CSV does not give types at all. So a column of whole numbers is always made a
    /// column of integers.
    /// </summary>
    public static Column WholeAsIntegers(Column column)
    {
        if (column.Type != ColumnType.Number)
            return column;

        foreach (var number in column.Numbers)
        {
            if (!double.IsNaN(number) && !IsExactInteger(number))
                return column;
        }

        var integers = column.ToNumbers()!.Select(number => double.IsNaN(number) ? null : (long?)number);
        return Column.OfIntegers(column.Name, integers).WithSpellingsOf(column);
    }

    private static bool IsExactInteger(double number) =>
        double.IsInteger(number) && Math.Abs(number) <= LargestExactInteger;

    /// <summary>A header such as "# fish" loses its sign as it is read, but 'rename' may still give it.</summary>
    private static Dictionary<string, string> WithoutCommentSigns(
        IReadOnlyDictionary<string, string> rename,
        Table table
    )
    {
        var plainHeaders = table.Columns.Select(column => PlainName(column.Name)).ToHashSet();
        var newNames = new Dictionary<string, string>();
        foreach (var (oldName, newName) in rename)
        {
            var unsigned = oldName.TrimStart('#', ' ');
            var lostItsSign = !plainHeaders.Contains(PlainName(oldName)) && plainHeaders.Contains(PlainName(unsigned));
            newNames[lostItsSign ? unsigned : oldName] = newName;
        }

        return newNames;
    }

    private static IEnumerable<InputProblem> UnknownHeaders(Table table, IEnumerable<string> oldNames)
    {
        var headers = table.Columns.Select(column => column.Name).ToList();
        var plainNames = headers.ConvertAll(PlainName);
        foreach (var unknown in oldNames.Where(name => !plainNames.Contains(PlainName(name))))
        {
            yield return new InputProblem(
                Place.InSetting($"rename.{unknown}"),
                $"the file has no column {Words.Quote(unknown)}. {Words.Suggest(unknown, headers)}"
            );
        }
    }

    private static InputException SameName(string firstHeader, string secondHeader, string name) =>
        new(
            Place.InFile(IngestStage.FileSetting),
            $"columns {Words.Quote(firstHeader)} and {Words.Quote(secondHeader)} "
                + $"would both be named {Words.Quote(name)}. Rename or remove one."
        );
}
