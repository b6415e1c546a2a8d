using System.Globalization;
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
    private const int MostProblemsInColumn = 5;
    private const int ShortestNearMiss = 4;

    public static IReadOnlyList<TRow> Read<TRow>(Table table, string port) =>
        [.. Read(typeof(TRow), table, port).Cast<TRow>()];

    public static object[] Read(Type rowType, Table table, string port)
    {
        var rows = Enumerable
            .Range(0, table.RowCount)
            .Select(_ => Activator.CreateInstance(rowType, nonPublic: true)!)
            .ToArray();
        var problems = new List<InputProblem>();
        foreach (var member in Member.Of(rowType))
        {
            if (table.Find(member.Name) is { } column)
                problems.AddRange(Fill(rows, member, column, port));
            else if (member.IsRequired)
                problems.Add(new InputProblem(Place.InTable(port), MissingColumn(member, table)));
        }

        InputException.ThrowIfAny(problems);
        return rows;
    }

    /// <summary>An optional column under a slightly wrong name would otherwise be ignored in silence.</summary>
    public static IEnumerable<Finding> NearMisses(Type rowType, Table table, string port)
    {
        var names = Member.Of(rowType).Select(member => member.Name).ToList();
        foreach (var column in table.Columns.Select(column => column.Name).Except(names))
        {
            var absent = names.Where(name => table.Find(name) is null).ToList();
            var meant =
                column.Length < ShortestNearMiss
                    ? null
                    : Words.Nearest(column, absent)
                        ?? absent.Find(name => name.EndsWith($"_{column}", StringComparison.Ordinal));
            if (meant is not null)
                yield return Finding.Warning(
                    "unused-column",
                    $"this column is not used. If it holds '{meant}', give it that name.",
                    Place.InTable(port, null, column)
                );
        }
    }

    private static string MissingColumn(Member member, Table table) =>
        $"there is no column '{member.Name}', only {Words.List(table.Columns.Select(column => Words.Quote(column.Name)))}. "
        + $"Add it, or name the column that holds it with the ingest setting 'rename: {{ YOURS: {member.Name} }}'. {member.Description}".TrimEnd();

    private static List<InputProblem> Fill(object[] rows, Member member, Column column, string port)
    {
        var problems = new List<InputProblem>();
        var nullable = member.IsNullable;
        var choices = member.Type.IsEnum ? Member.Choices(member.Type) : null;
        var faults = 0;
        for (var row = 0; row < rows.Length; row++)
        {
            var text = column.Text(row);
            var value = text is null ? null : Convert(text, member.Type, choices);
            var fault = text is null
                ? nullable
                    ? null
                    : "the cell is empty. Fill it in, or remove the row."
                : Fault(text, value, member, choices);
            if (fault is null)
                member.Property.SetValue(rows[row], value);
            else if (++faults <= MostProblemsInColumn)
                problems.Add(new InputProblem(Place.InTable(port, row, member.Name), fault));
        }

        if (faults > MostProblemsInColumn)
            problems.Add(
                new InputProblem(
                    Place.InTable(port, null, member.Name),
                    $"{Words.Count(faults - MostProblemsInColumn, "more row")} cannot be used."
                )
            );
        return problems;
    }

    private static object? Convert(string text, Type type, OrderedDictionary<string, object>? choices)
    {
        if (type == typeof(string))
            return text;
        if (type == typeof(bool))
            return bool.TryParse(text, out var flag) ? flag : null;
        if (type == typeof(DateOnly))
            return DateOnly.TryParseExact(
                text,
                "yyyy-M-d",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            )
                ? date
                : null;
        if (choices is not null)
            return choices.FirstOrDefault(choice => choice.Key.Equals(text, StringComparison.OrdinalIgnoreCase)).Value;
        if (
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number)
        )
            return null;
        if (type == typeof(int))
            return double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number : null;
        return type == typeof(double) ? number : throw new NotSupportedException($"A row cannot hold a {type.Name}.");
    }

    private static string? Fault(string text, object? value, Member member, OrderedDictionary<string, object>? choices)
    {
        if (value is not null)
        {
            var allowed = member.Limits?.Allow(System.Convert.ToDouble(value, CultureInfo.InvariantCulture)) ?? true;
            return allowed ? null : $"{text} is out of range: it must be {member.Limits}. Correct the value.";
        }

        return Words.Quote(text)
            + member.Type switch
            {
                _ when choices is not null => $" is not known. {Words.Suggest(text, choices.Keys)}",
                var type when type == typeof(int) => " is not a whole number. Correct the value.",
                var type when type == typeof(bool) => " is not true or false. Correct the value.",
                var type when type == typeof(DateOnly) =>
                    " is not a date. Correct it, as in 2019-07-14, or check the ingest setting 'date_format'.",
                _ =>
                    " is not a number. Write it with no unit or remark. If it means a missing value, list it in the ingest setting 'missing'.",
            };
    }
}
