using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>The settings that leave rows out.</summary>
internal static class RowFilter
{
    /// <summary>A value that no row has is an error, because it is most likely a typing slip.</summary>
    public static Table Apply(
        Table table,
        IReadOnlyDictionary<string, IReadOnlyList<string>> filter,
        Action<Finding> report
    )
    {
        if (filter.Count == 0)
            return table;

        var kept = Enumerable.Range(0, table.RowCount).ToList();
        var tested = new List<Column>();
        foreach (var (name, wanted) in filter)
        {
            var column = Reshaping.Find(table, name, $"filter.{name}");
            var present = Enumerable.Range(0, table.RowCount).Select(column.Text).OfType<string>().Distinct().ToList();
            var matching = wanted.Select(value => (Value: value, Cells: present.FindAll(Test(value)))).ToList();
            InputException.ThrowIfAny(
                matching
                    .Where(match => match.Cells.Count == 0)
                    .Select(match => new InputProblem(
                        Place.InSetting($"filter.{name}"),
                        $"no row has {Words.Quote(match.Value)}. {Words.Suggest(match.Value, present)}"
                    ))
            );
            var allowed = matching.SelectMany(match => match.Cells).ToHashSet();
            kept.RemoveAll(row => column.Text(row) is { } cell && !allowed.Contains(cell));
            tested.Add(column);
            foreach (
                var alike in Words
                    .LookAlikes(column.Type == ColumnType.Text ? present : [])
                    .Where(alike => alike.Any(allowed.Contains) && !alike.All(allowed.Contains))
            )
                report(
                    Finding.Warning(
                        "similar-names",
                        $"'filter' tells {Words.List(alike.Select(Words.Quote))} apart. If they are one, spell it one way.",
                        Reshaping.PlaceOf(table, null, column.Name)
                    )
                );
        }

        // A merged cell fills only its first row, so the rows below it would go unnoticed.
        foreach (var column in tested)
        {
            if (kept.FindAll(row => column[row] is null) is [var first, ..] blank)
                report(
                    Finding.Warning(
                        "filtered-blanks",
                        $"'filter' leaves out {Words.Count(blank.Count, "row")} with this cell empty. If they belong, fill it in.",
                        Reshaping.PlaceOf(table, first, column.Name)
                    )
                );
            kept.RemoveAll(row => column[row] is null);
        }

        if (kept.Count == 0)
            throw new InputException(Place.InSetting("filter"), "no row has all of these values. Ask for fewer.");
        report(
            Finding.Note(
                "filtered",
                $"'filter' keeps {Words.Count(kept.Count)} of {Words.Count(table.RowCount, "row")}.",
                Place.InFile(IngestStage.FileSetting)
            )
        );
        return Reshaping.Take(table, kept);
    }

    public static Table KeepGroups(Table table, GroupFilter? filter, Action<Finding> report)
    {
        if (filter is null)
            return table;

        var columns = filter.By.Select(name => Reshaping.Find(table, name, "keep_groups.by")).ToList();
        var counted = filter.Distinct is { } distinct ? Reshaping.Find(table, distinct, "keep_groups.distinct") : null;
        var groups = Enumerable
            .Range(0, table.RowCount)
            .GroupBy(row => $"({string.Join(", ", columns.Select(column => column.Text(row)))})")
            .ToLookup(rows =>
                (counted is null ? rows.Count() : rows.Select(counted.Text).OfType<string>().Distinct().Count())
                >= filter.AtLeast
            );
        if (!groups.Contains(true))
            throw new InputException(Place.InSetting("keep_groups.at_least"), "no group has so many. Ask for fewer.");
        if (groups.Contains(false))
        {
            report(
                Finding.Note(
                    "short-groups",
                    $"'keep_groups' keeps {Words.Count(groups[true].Count(), "group")}, and leaves out {Words.List(groups[false].Select(rows => rows.Key))}.",
                    Place.InFile(IngestStage.FileSetting)
                )
            );
        }

        return Reshaping.Take(table, [.. groups[true].SelectMany(rows => rows).Order()]);
    }

    /// <summary>A range such as 1980..2015 holds both its ends, and either may be left out.</summary>
    private static Predicate<string> Test(string wanted) =>
        wanted.Split("..") is [var from, var to]
        && (Number(from) ?? Number(to)) is not null
        && (from == "" || to == "" || Number(from) + Number(to) is not null)
            ? cell => Number(cell) is { } number && !(number < Number(from) || number > Number(to))
            : cell => cell.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
}
