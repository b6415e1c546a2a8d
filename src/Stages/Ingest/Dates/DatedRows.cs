using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// A table's dates while they are checked. A row that one check has questioned is hidden from the later ones, so that
/// one slip gives one warning.
/// </summary>
/// <param name="table">The table with its column <c>date</c> as the file has it.</param>
/// <param name="dates">Each row's date, or null if its cell is empty or is no date. It is not copied.</param>
internal sealed class DatedRows(Table table, DateOnly?[] dates, Action<Finding> report)
{
    private readonly bool[] isQuestioned = new bool[dates.Length];

    public Table Table => table;

    /// <summary>Each row's year, if the table has such a column.</summary>
    public int?[]? Years { get; } = CalendarColumns.Years(table);

    public int Count => dates.Length;

    /// <summary>Null if the row has no date, or has been questioned.</summary>
    public DateOnly? this[int row] => isQuestioned[row] ? null : dates[row];

    public string? Cell(int row) => table.Find(DateColumn.Name)!.Text(row);

    /// <summary>The rows not yet questioned whose date passes a test.</summary>
    public List<int> Where(Func<int, DateOnly, bool> test)
    {
        var rows = new List<int>();
        for (var row = 0; row < Count; row++)
        {
            if (this[row] is { } date && test(row, date))
                rows.Add(row);
        }

        return rows;
    }

    public HashSet<DateOnly> DistinctDates()
    {
        var distinct = new HashSet<DateOnly>();
        for (var row = 0; row < Count; row++)
        {
            if (this[row] is { } date)
                distinct.Add(date);
        }

        return distinct;
    }

    /// <summary>Gives one warning, which describes the first of the rows and lists the others.</summary>
    /// <param name="rows">If there is none, nothing is reported.</param>
    /// <param name="describe">What is wrong with a row, as the rest of a sentence that begins with its cell.</param>
    public void Question(List<int> rows, string code, Func<int, string> describe, string remedy)
    {
        if (rows.Count == 0)
            return;

        var first = rows[0];
        var message = $"{Words.Quote(Cell(first)!)} {describe(first)}. {remedy}{OtherRows(rows)}";
        report(Finding.Warning(code, message, table.PlaceOf(first, DateColumn.Name)));
        foreach (var row in rows)
            isQuestioned[row] = true;
    }

    /// <summary>After <c>longer</c>, several rows of the table may come from one of the file.</summary>
    private string OtherRows(List<int> rows)
    {
        var others = rows.Select(table.Origin!.FileRow).Distinct().Skip(1).ToList();
        if (others.Count == 0)
            return "";

        var noun = others.Count == 1 ? "row" : "rows";
        return $" Check {noun} {Words.List(others)} too.";
    }
}
