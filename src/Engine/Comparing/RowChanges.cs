using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Comparing;

/// <summary>
/// Says how two versions of a table differ. Rows are matched by the fewest leading columns that tell them apart, so
/// their order does not matter.
/// </summary>
internal sealed class RowChanges
{
    /// <summary>The search for a key gives up at this many columns.</summary>
    private const int MostKeyColumns = 8;

    private readonly Table before;
    private readonly Table after;
    private readonly List<string> sharedColumns;
    private readonly List<string> keyColumns;

    private RowChanges(Table before, Table after)
    {
        this.before = before;
        this.after = after;
        sharedColumns = ColumnNames(after).Intersect(ColumnNames(before)).ToList();

        // With no key, whole rows are matched.
        keyColumns = FindKeyColumns() ?? sharedColumns;
    }

    public static List<string> Between(Table before, Table after)
    {
        var added = ColumnNames(after).Except(ColumnNames(before));
        var removed = ColumnNames(before).Except(ColumnNames(after));
        return
        [
            .. added.Select(name => $"column '{name}' added"),
            .. removed.Select(name => $"column '{name}' removed"),
            .. new RowChanges(before, after).CompareRows(),
        ];
    }

    private static IEnumerable<string> ColumnNames(Table table) => table.Columns.Select(column => column.Name);

    private static bool HasFractions(Column column)
    {
        // A missing value is NaN, which fails this comparison and so is no fraction.
        var numbers = column.ToNumbers();
        return numbers is not null && numbers.Any(value => Math.Abs(value % 1) > 0);
    }

    private static bool TellsRowsApart(Table table, List<string> columns)
    {
        var seen = new HashSet<string>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var isNew = seen.Add(Key(table, columns, row));
            if (!isNew)
                return false;
        }

        return true;
    }

    private static string Key(Table table, List<string> columns, int row) =>
        string.Join('\0', columns.Select(name => Cell(table, name, row)));

    private static string? Cell(Table table, string column, int row) => table.Find(column)!.Text(row);

    private static string ShowCell(Table table, string column, int row) => Cell(table, column, row) ?? "empty";

    private static string ShowCells(Table table, List<string> columns, int row) =>
        string.Join(", ", columns.Select(name => $"{name} {ShowCell(table, name, row)}"));

    private List<string>? FindKeyColumns()
    {
        // A column of fractions is a measurement, and no part of a key.
        var candidates = sharedColumns.FindAll(name =>
            !HasFractions(before.Find(name)!) && !HasFractions(after.Find(name)!)
        );
        for (var count = 1; count <= Math.Min(candidates.Count, MostKeyColumns); count++)
        {
            var columns = candidates[..count];
            if (TellsRowsApart(before, columns) && TellsRowsApart(after, columns))
                return columns;
        }

        return null;
    }

    private List<string> CompareRows()
    {
        var changes = new List<string>();
        var unmatched = OldRowsByKey();
        for (var row = 0; row < after.RowCount; row++)
        {
            var oldRows = unmatched.GetValueOrDefault(Key(after, keyColumns, row));
            if (oldRows is null || oldRows.Count == 0)
            {
                changes.Add($"row added: {ShowCells(after, sharedColumns, row)}");
                continue;
            }

            var oldRow = oldRows.Dequeue();
            var cells = ChangedCells(oldRow, row);
            if (cells.Count > 0)
                changes.Add($"{ShowCells(after, keyColumns, row)}: {string.Join(", ", cells)}");
        }

        foreach (var oldRow in unmatched.Values.SelectMany(rows => rows).Order())
            changes.Add($"row removed: {ShowCells(before, sharedColumns, oldRow)}");
        return changes;
    }

    /// <summary>Several rows share a key only where whole rows are matched, and some are repeated.</summary>
    private Dictionary<string, Queue<int>> OldRowsByKey() =>
        Enumerable
            .Range(0, before.RowCount)
            .GroupBy(row => Key(before, keyColumns, row))
            .ToDictionary(rows => rows.Key, rows => new Queue<int>(rows));

    private List<string> ChangedCells(int oldRow, int newRow) =>
        sharedColumns
            .Where(name => Cell(before, name, oldRow) != Cell(after, name, newRow))
            .Select(name => $"{name} from {ShowCell(before, name, oldRow)} to {ShowCell(after, name, newRow)}")
            .ToList();
}
