using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Stages.Ingest.Dates;

namespace Pipeline.Stages.Ingest;

/// <summary>
/// Refuses the cells that could not be read, but only if the settings use them. So <c>select</c> can leave out a column
/// that cannot be read, and <c>filter</c> a row.
/// </summary>
/// <param name="tidy">The table with its new names, before it is reshaped.</param>
internal sealed class ReadingFaults(Reading reading, Table tidy, IngestSettings settings)
{
    /// <summary>Checks the columns that <c>longer</c> and <c>filter</c> look at, in all their rows.</summary>
    public void RefuseIfReshaped()
    {
        var lengthened = settings.Longer is null ? [] : tidy.Columns.Except(Named(settings.Longer.Keep));
        Refuse(tidy, lengthened, "If the column is not needed, list it in 'longer.keep' and leave it out of 'select'.");
        Refuse(tidy, Named(settings.Filter.Keys), "The setting 'filter' needs this column.");
    }

    /// <summary>Checks the columns that the later settings use, in the rows that <c>filter</c> has kept.</summary>
    public void CheckRowsKept(Table filtered, Action<Finding> report)
    {
        string[] summed = settings.Sum is null ? [] : [.. settings.Sum.By, .. settings.Sum.Columns];
        Refuse(filtered, Named(summed), "The setting 'sum' needs this column.");

        var selected = settings.Select.Count == 0 ? tidy.Columns : Named(settings.Select);
        Refuse(filtered, selected, "If this column is not needed, list only the others in 'select'.");

        var dates = Named([DateColumn.Name]).Intersect(selected.Concat(Named(summed))).FirstOrDefault();
        if (dates is null)
            return;

        if (dates.Type != ColumnType.Date || settings.DateInYear)
            Refuse(filtered, Named([CalendarColumns.YearName]), "The dates are read with this column.");
        if (reading.DoubtsAsDate.TryGetValue(HeaderOf(dates), out var doubt))
            report(doubt with { Place = tidy.PlaceOf(row: null, dates.Name) });
    }

    /// <summary>Names that are not the file's are passed over. The settings that give them check them.</summary>
    private List<Column> Named(IEnumerable<string> names) => [.. names.Select(tidy.FindNamed).OfType<Column>()];

    private string HeaderOf(Column column) => tidy.Origin!.Headers[column.Name];

    /// <param name="table">The table whose rows are in use.</param>
    private void Refuse(Table table, IEnumerable<Column> used, string advice)
    {
        if (reading.Unread.Count == 0)
            return;

        var headers = used.Select(HeaderOf).ToHashSet();
        var rows = table.RowIndices().Select(table.Origin!.FileRow).ToList();
        var problems = new List<InputProblem>();
        foreach (var unread in reading.Unread.Where(unread => headers.Contains(unread.Header)))
        {
            var firstRow = unread.FileRows is null ? null : rows.Where(unread.FileRows.Contains).Min(row => (int?)row);
            if (unread.FileRows is not null && firstRow is null)
                continue;

            var place = Place.InFile(IngestStage.FileSetting, firstRow, unread.Header);
            problems.Add(new InputProblem(place, $"{unread.Message} {advice}"));
        }

        InputException.ThrowIfAny(problems);
    }
}
