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
            var column = table.Find(name) ?? table.Find(TableTidying.PlainName(name))
                ?? throw new InputException(place, $"the file has no column {Words.Quote(name)}. {Words.Suggest(name, table.Columns.Select(known => known.Name))}");
            var present = Enumerable.Range(0, table.RowCount).Select(column.Text).OfType<string>().Distinct().ToList();
            InputException.ThrowIfAny(wanted.Except(present, StringComparer.OrdinalIgnoreCase)
                .Select(value => new InputProblem(place, $"no row has {Words.Quote(value)}. {Words.Suggest(value, present)}")));
            kept.RemoveAll(row => !wanted.Contains(column.Text(row), StringComparer.OrdinalIgnoreCase));
        }

        if (kept.Count == 0)
            throw new InputException(Place.InSetting("filter"), "no row has all of these values. Ask for fewer.");

        report(Finding.Note("filtered", $"'filter' keeps {Words.Count(kept.Count)} of {Words.Count(table.RowCount, "row")}.", Place.InFile(IngestStage.FileSetting)));
        var origin = table.Origin!;
        return new Table(table.Columns.Select(column => column.Take(kept))) { Origin = TableOrigin.Of(origin.Setting, [.. kept.Select(origin.FileRow)], origin.Headers) };
    }
}
