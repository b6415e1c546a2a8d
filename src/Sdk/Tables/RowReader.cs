using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Tables;

/// <summary>
/// Turns a table into typed rows. A required property's column must exist, and only a nullable property's cells
/// may be empty. Other columns are ignored.
/// </summary>
internal static class RowReader
{
    /// <summary>Further faulty cells in a column are only counted.</summary>
    private const int MostProblemsInColumn = 5;

    /// <summary>A shorter name is within one slip of too many others to be taken for a mistake.</summary>
    private const int ShortestNearMiss = 4;

    public static IReadOnlyList<TRow> Read<TRow>(Table table, string port) =>
        [.. Read(typeof(TRow), table, port).Cast<TRow>()];

    /// <exception cref="InputException">It holds the problems of all the columns together.</exception>
    public static object[] Read(Type rowType, Table table, string port)
    {
        var rows = new object[table.RowCount];
        for (var row = 0; row < rows.Length; row++)
            rows[row] = Activator.CreateInstance(rowType, nonPublic: true)!;

        var problems = new List<InputProblem>();
        foreach (var member in Member.Of(rowType))
        {
            var column = table.Find(member.Name);
            if (column is not null)
                problems.AddRange(FillProperty(rows, member, column, port));
            else if (member.IsRequired)
                problems.Add(new InputProblem(Place.InTable(port), MissingColumnMessage(member, table)));
        }

        InputException.ThrowIfAny(problems);
        return rows;
    }

    /// <summary>
    /// A warning for each unused column whose name is close to that of an absent one. An optional column under a
    /// slightly wrong name would otherwise be ignored in silence.
    /// </summary>
    public static IEnumerable<Finding> NearMisses(Type rowType, Table table, string port)
    {
        var expectedNames = Member.Of(rowType).Select(member => member.Name).ToList();
        var absentNames = expectedNames.FindAll(name => table.Find(name) is null);
        var unusedNames = table.Columns.Select(column => column.Name).Except(expectedNames);
        foreach (var unused in unusedNames)
        {
            var meant = NameMeant(unused, absentNames);
            if (meant is null)
                continue;

            yield return Finding.Warning(
                "unused-column",
                $"this column is not used. If it holds '{meant}', give it that name.",
                Place.InTable(port, null, unused)
            );
        }
    }

    /// <summary>The absent name that an unused one misspells, or whose last words it is.</summary>
    private static string? NameMeant(string unused, List<string> absentNames)
    {
        if (unused.Length < ShortestNearMiss)
            return null;

        return Spelling.Nearest(unused, absentNames)
            ?? absentNames.Find(name => name.EndsWith($"_{unused}", StringComparison.Ordinal));
    }

    private static string MissingColumnMessage(Member member, Table table)
    {
        var present = Words.List(table.Columns.Select(column => Words.Quote(column.Name)));
        var message =
            $"there is no column '{member.Name}', only {present}. Add it, or name the column that holds it "
            + $"with the ingest setting 'rename: {{ YOURS: {member.Name} }}'. {member.Description}";
        return message.TrimEnd();
    }

    /// <summary>Sets one property in every row, and returns the problems of the cells that could not be used.</summary>
    private static List<InputProblem> FillProperty(object[] rows, Member member, Column column, string port)
    {
        var reader = new CellReader(member);
        var cells = member.Type == typeof(string) ? column.AsLabels() : column;
        var problems = new List<InputProblem>();
        var unlistedFaults = 0;
        for (var row = 0; row < rows.Length; row++)
        {
            var cell = reader.Read(cells.Text(row));
            if (cell.Fault is null)
                member.Property.SetValue(rows[row], cell.Value);
            else if (problems.Count < MostProblemsInColumn)
                problems.Add(new InputProblem(Place.InTable(port, row, member.Name), cell.Fault));
            else
                unlistedFaults++;
        }

        if (unlistedFaults > 0)
        {
            var moreRows = Words.Count(unlistedFaults, "more row");
            problems.Add(new InputProblem(Place.InTable(port, null, member.Name), $"{moreRows} cannot be used."));
        }

        return problems;
    }
}
