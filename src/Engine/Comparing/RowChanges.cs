using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Comparing;

/// <summary>How two versions of a table differ. Rows are matched by the fewest leading columns that tell them apart, so order does not matter.</summary>
internal static class RowChanges
{
    public static List<string> Between(Table before, Table after)
    {
        var (old, current) = (
            before.Columns.Select(column => column.Name).ToList(),
            after.Columns.Select(column => column.Name).ToList()
        );
        List<string> changes =
        [
            .. current.Except(old).Select(name => $"column '{name}' added"),
            .. old.Except(current).Select(name => $"column '{name}' removed"),
        ];
        var shared = current.Intersect(old).ToList();
        var keys = Keys(before, after, shared);
        var waiting = Enumerable
            .Range(0, before.RowCount)
            .GroupBy(row => Key(before, keys, row))
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        for (var row = 0; row < after.RowCount; row++)
        {
            if (!waiting.TryGetValue(Key(after, keys, row), out var alike) || !alike.TryDequeue(out var match))
            {
                changes.Add($"row added: {Cells(after, shared, row)}");
                continue;
            }

            var differing = shared
                .Where(name => before.Find(name)!.Text(match) != after.Find(name)!.Text(row))
                .ToList();
            if (differing.Count > 0)
                changes.Add(
                    $"{Cells(after, keys, row)}: {string.Join(", ", differing.Select(name => $"{name} from {Cell(before, name, match)} to {Cell(after, name, row)}"))}"
                );
        }

        changes.AddRange(
            waiting.Values.SelectMany(rows => rows).Order().Select(row => $"row removed: {Cells(before, shared, row)}")
        );
        return changes;
    }

    /// <summary>A column of fractions is a measurement, and no key. With no key, whole rows are matched.</summary>
    private static List<string> Keys(Table before, Table after, List<string> shared)
    {
        var candidates = shared
            .Where(name => !HasFractions(before.Find(name)!) && !HasFractions(after.Find(name)!))
            .ToList();
        return Enumerable
            .Range(1, Math.Min(candidates.Count, 8))
            .Select(count => candidates[..count])
            .FirstOrDefault(keys => IsUnique(before, keys) && IsUnique(after, keys))
            ?? shared;
    }

    private static bool HasFractions(Column column) =>
        column.ToNumbers()?.Any(value => value % 1 is > 0 or < 0) == true;

    private static bool IsUnique(Table table, List<string> keys)
    {
        var seen = new HashSet<string>();
        return Enumerable.Range(0, table.RowCount).All(row => seen.Add(Key(table, keys, row)));
    }

    private static string Key(Table table, List<string> keys, int row) =>
        string.Join('\0', keys.Select(name => table.Find(name)!.Text(row)));

    private static string Cell(Table table, string name, int row) => table.Find(name)!.Text(row) ?? "empty";

    private static string Cells(Table table, List<string> names, int row) =>
        string.Join(", ", names.Select(name => $"{name} {Cell(table, name, row)}"));
}
