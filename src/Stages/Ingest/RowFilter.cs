using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

/// <summary>The setting <c>filter</c>, which keeps only the rows that have the values asked for.</summary>
internal sealed class RowFilter(Table table, Action<Finding> report)
{
    private readonly List<int> keptRows = [.. table.RowIndices()];

    public static Table Apply(
        Table table,
        IReadOnlyDictionary<string, IReadOnlyList<string>> filter,
        Action<Finding> report
    ) => filter.Count == 0 ? table : new RowFilter(table, report).Apply(filter);

    private Table Apply(IReadOnlyDictionary<string, IReadOnlyList<string>> filter)
    {
        var tested = new List<Column>();
        foreach (var (name, wanted) in filter)
        {
            var setting = $"filter.{name}";
            var column = table.Require(name, setting);
            DropOtherValues(column, wanted, setting);
            tested.Add(column);
        }

        // Empty cells go last, so that their warning leaves out the rows that some value has ruled out anyway.
        foreach (var column in tested)
            DropEmptyCells(column);

        if (keptRows.Count == 0)
            throw new InputException(Place.InSetting("filter"), "no row has all of these values. Ask for fewer.");

        var message = $"'filter' keeps {Words.Count(keptRows.Count)} of {Words.Count(table.RowCount, "row")}.";
        report(Finding.Note("filtered", message, Place.InFile(IngestStage.FileSetting)));
        return table.WithRows(keptRows);
    }

    private void DropOtherValues(Column column, IReadOnlyList<string> wanted, string setting)
    {
        var present = table.RowIndices().Select(column.Text).OfType<string>().Distinct().ToList();
        var allowed = AllowedCells(present, wanted, setting);
        keptRows.RemoveAll(row => column.Text(row) is { } cell && !allowed.Contains(cell));
        if (column.Type == ColumnType.Text)
            WarnOfSimilarNames(column, present, allowed);
    }

    /// <summary>A value that no row has is an error, because it is most likely a typing slip.</summary>
    private static HashSet<string> AllowedCells(List<string> present, IReadOnlyList<string> wanted, string setting)
    {
        var allowed = new HashSet<string>();
        var problems = new List<InputProblem>();
        foreach (var value in wanted)
        {
            var matching = present.FindAll(new FilterValue(value).Matches);
            allowed.UnionWith(matching);
            if (matching.Count == 0)
            {
                var message = $"no row has {Words.Quote(value)}. {Words.Suggest(value, present)}";
                problems.Add(new InputProblem(Place.InSetting(setting), message));
            }
        }

        InputException.ThrowIfAny(problems);
        return allowed;
    }

    private void WarnOfSimilarNames(Column column, List<string> present, HashSet<string> allowed)
    {
        foreach (var alike in Words.LookAlikes(present))
        {
            var keepsOnlySome = alike.Any(allowed.Contains) && !alike.All(allowed.Contains);
            if (!keepsOnlySome)
                continue;

            var names = Words.List(alike.Select(Words.Quote));
            var message = $"'filter' tells {names} apart. If they are one, spell it one way.";
            report(Finding.Warning("similar-names", message, table.PlaceOf(null, column.Name)));
        }
    }

    /// <summary>
    /// A merged cell fills only its first row. Without a warning, the rows below it would go unnoticed.
    /// </summary>
    private void DropEmptyCells(Column column)
    {
        var emptyRows = keptRows.FindAll(row => column[row] is null);
        if (emptyRows.Count == 0)
            return;

        var rows = Words.Count(emptyRows.Count, "row");
        var message = $"'filter' leaves out {rows} with this cell empty. If they belong, fill it in.";
        report(Finding.Warning("filtered-blanks", message, table.PlaceOf(emptyRows[0], column.Name)));
        keptRows.RemoveAll(row => column[row] is null);
    }
}
