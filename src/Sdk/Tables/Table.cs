using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Tables;

/// <summary>Columns of equal length, which never change.</summary>
public sealed class Table
{
    private readonly Dictionary<string, Column> byName = [];

    public Table(IEnumerable<Column> columns)
    {
        Columns = [.. columns];
        if (Columns.Count == 0)
            throw new ArgumentException("A table needs a column.", nameof(columns));

        foreach (var column in Columns)
        {
            if (!byName.TryAdd(column.Name, column))
                throw new ArgumentException($"Two columns are named '{column.Name}'.", nameof(columns));
            if (column.Length != RowCount)
                throw new ArgumentException(
                    $"Column '{column.Name}' has {column.Length} rows, not {RowCount}.",
                    nameof(columns)
                );
        }
    }

    public IReadOnlyList<Column> Columns { get; }

    public int RowCount => Columns[0].Length;

    /// <summary>Where a stage that read this table from a file found it. It is no part of the table's identity.</summary>
    public TableOrigin? Origin { get; init; }

    /// <summary>A column for each property of the rows, named in snake case or by <see cref="NamedAttribute"/>.</summary>
    public static Table From<TRow>(IEnumerable<TRow> rows)
    {
        var list = rows.ToList();
        return new Table(
            Member
                .Of(typeof(TRow))
                .Select(member => ToColumn(member, list.Select(row => member.Property.GetValue(row))))
        );
    }

    /// <summary>Tables one below another, after a new first column that holds each one's label.</summary>
    public static Table Stack(string labelColumn, IEnumerable<KeyValuePair<string, Table>> parts) =>
        Stack(
            parts.Select(part => new Table([
                Column.OfText(labelColumn, Enumerable.Repeat(part.Key, part.Value.RowCount)),
                .. part.Value.Columns,
            ]))
        );

    /// <summary>Tables one below another, with columns matched by name. Cells are missing where a table lacks a column.</summary>
    public static Table Stack(IEnumerable<Table> parts)
    {
        var list = parts.ToList();
        return new Table(
            list.SelectMany(part => part.Columns)
                .DistinctBy(column => column.Name)
                .Select(column =>
                    Column.Join([.. list.Select(part => part.Find(column.Name) ?? column.Blank(part.RowCount))])
                )
        );
    }

    public Column? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>For a column whose name is known only at run time.</summary>
    public Table Rename(string from, string to) =>
        new(Columns.Select(column => column.Name == from ? column.Renamed(to) : column));

    private static Column ToColumn(Member member, IEnumerable<object?> cells) =>
        member.Type switch
        {
            var type when type == typeof(double) => Column.OfNumbers(member.Name, cells.Cast<double?>()),
            var type when type == typeof(long) => Column.OfIntegers(member.Name, cells.Cast<long?>()),
            var type when type == typeof(int) => Column.OfIntegers(
                member.Name,
                cells.Select(cell => (long?)(int?)cell)
            ),
            var type when type == typeof(string) => Column.OfText(member.Name, cells.Cast<string?>()),
            var type when type == typeof(bool) => Column.OfBooleans(member.Name, cells.Cast<bool?>()),
            var type when type == typeof(DateOnly) => Column.OfDates(member.Name, cells.Cast<DateOnly?>()),
            { IsEnum: true } => Column.OfText(
                member.Name,
                cells.Select(cell => cell is Enum choice ? Member.ChoiceName(choice) : null)
            ),
            _ => throw new NotSupportedException($"Column '{member.Name}' cannot hold a {member.Type.Name}."),
        };
}
