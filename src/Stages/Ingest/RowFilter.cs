using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>The setting <c>filter</c>. A value that no row has is an error, because it is most likely a typing slip.</summary>
internal static class RowFilter
{
    public static Table Apply(Table table, IReadOnlyDictionary<string, IReadOnlyList<string>> filter, Action<Finding> report)
    {
        if (filter.Count == 0)
            return table;

        var kept = Enumerable.Range(0, table.RowCount).ToList();
        foreach (var (name, wanted) in filter)
        {
            var place = Place.InSetting($"filter.{name}");
            var column = Find(table, name, $"filter.{name}");
            var present = Enumerable.Range(0, table.RowCount).Select(column.Text).OfType<string>().Distinct().ToList();
            InputException.ThrowIfAny(wanted.Except(present, StringComparer.OrdinalIgnoreCase)
                .Select(value => new InputProblem(place, $"no row has {Words.Quote(value)}. {Words.Suggest(value, present)}")));
            kept.RemoveAll(row => !wanted.Contains(column.Text(row), StringComparer.OrdinalIgnoreCase));
        }

        if (kept.Count == 0)
            throw new InputException(Place.InSetting("filter"), "no row has all of these values. Ask for fewer.");

        report(Finding.Note("filtered", $"'filter' keeps {Words.Count(kept.Count)} of {Words.Count(table.RowCount, "row")}.", Place.InFile(IngestStage.FileSetting)));
        return Take(table, kept);
    }

    public static Table KeepGroups(Table table, GroupFilter? filter, Action<Finding> report)
    {
        if (filter is null)
            return table;

        var columns = filter.By.Select(name => Find(table, name, "keep_groups.by")).ToList();
        var counted = filter.Distinct is { } distinct ? Find(table, distinct, "keep_groups.distinct") : null;
        var groups = Enumerable.Range(0, table.RowCount).GroupBy(row => $"({string.Join(", ", columns.Select(column => column.Text(row)))})")
            .ToLookup(rows => (counted is null ? rows.Count() : rows.Select(counted.Text).OfType<string>().Distinct().Count()) >= filter.AtLeast);
        if (!groups.Contains(true))
            throw new InputException(Place.InSetting("keep_groups.at_least"), "no group has so many. Ask for fewer.");
        if (groups.Contains(false))
            report(Finding.Note("short-groups", $"'keep_groups' keeps {Words.Count(groups[true].Count(), "group")}, and leaves out {Words.List(groups[false].Select(rows => rows.Key))}.", Place.InFile(IngestStage.FileSetting)));
        return Take(table, [.. groups[true].SelectMany(rows => rows).Order()]);
    }

    public static Column Find(Table table, string name, string setting) => table.Find(name) ?? table.Find(TableTidying.PlainName(name))
        ?? throw new InputException(Place.InSetting(setting), $"the file has no column {Words.Quote(name)}. {Words.Suggest(name, table.Columns.Select(known => known.Name))}");

    public static Table Take(Table table, List<int> kept)
    {
        var origin = table.Origin!;
        return new Table(table.Columns.Select(column => column.Take(kept))) { Origin = TableOrigin.Of(origin.Setting, [.. kept.Select(origin.FileRow)], origin.Headers) };
    }
}
