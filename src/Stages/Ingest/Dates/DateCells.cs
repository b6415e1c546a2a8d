using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// The cells of the column <c>date</c>, with their rows' years. It reads a cell in any format that is asked for. A long
/// table has few different dates, and detection reads each in several ways, so the readings are remembered.
/// </summary>
internal sealed class DateCells
{
    /// <summary>Stands in for a missing year. It is a leap year, so it has every day that any year has.</summary>
    private const int AnyYear = 2000;

    private readonly Table table;
    private readonly string?[] texts;

    /// <summary>The cells without their times of day.</summary>
    private readonly string?[] days;

    private readonly int?[]? years;
    private readonly Dictionary<string, string> daysByCell = [];
    private readonly Dictionary<string, WrittenDate?> writtenDates = [];
    private readonly Dictionary<(string Text, DateFormat Format, int? Year), DateOnly?> readings = [];

    public DateCells(Table table, Column dates)
    {
        this.table = table;
        texts = [.. table.RowIndices().Select(dates.Text)];
        FilledRows = [.. table.RowIndices().Where(row => texts[row] is not null)];
        days = Array.ConvertAll(texts, DayOf);
        years = CalendarColumns.Years(table);
    }

    public int Count => texts.Length;

    /// <summary>The rows whose cell is not empty. Only these can be read.</summary>
    public List<int> FilledRows { get; }

    public bool HasYears => years is not null;

    public bool HasMonths => table.Find(CalendarColumns.MonthName) is not null;

    public string? Text(int row) => texts[row];

    public int? Year(int row) => years?[row];

    /// <summary>Whether a cell's time of day was left out, and is in UTC.</summary>
    public bool HasUtcTime(int row) => days[row] != texts[row] && DayText.HasUtcTime(texts[row]!);

    /// <summary>The cell as a number, or null if it is not one.</summary>
    public double? Number(int row) => NumberedDate.ParseNumber(days[row]);

    /// <summary>The cell's parts, or null if it does not have the shape of a written date.</summary>
    public WrittenDate? Written(int row) => Written(days[row]!);

    /// <summary>Null if the cell is no date in this format, or needs a year that its row lacks.</summary>
    public DateOnly? Read(int row, DateFormat format) => Read(days[row]!, format, Year(row));

    /// <summary>Reads the cell in some year, even if its row has none.</summary>
    public DateOnly? ReadInAnyYear(int row, DateFormat format) => Read(days[row]!, format, Year(row) ?? AnyYear);

    /// <summary>Whether the cell is no date without its row's year.</summary>
    public bool LacksYear(int row, DateFormat format) => Read(days[row]!, format, year: null) is null;

    public InputException Fault(int row, string message) => table.FaultAt(row, DateColumn.Name, message);

    public InputException Ambiguity(int row, string couldBe, string remedy) =>
        Fault(row, $"{Words.Quote(texts[row]!)} could be {couldBe}. {remedy}");

    private string? DayOf(string? cell)
    {
        if (cell is null || !DayText.MayHaveMore(cell))
            return cell;

        if (!daysByCell.TryGetValue(cell, out var day))
        {
            day = DayText.Of(cell);
            daysByCell[cell] = day;
        }

        return day;
    }

    private WrittenDate? Written(string text)
    {
        if (!writtenDates.TryGetValue(text, out var written))
        {
            written = WrittenDate.Of(text);
            writtenDates[text] = written;
        }

        return written;
    }

    private DateOnly? Read(string text, DateFormat format, int? year)
    {
        var key = (text, format, year);
        if (!readings.TryGetValue(key, out var date))
        {
            date = Parse(text, format, year);
            readings[key] = date;
        }

        return date;
    }

    private DateOnly? Parse(string text, DateFormat format, int? year)
    {
        var number = NumberedDate.ParseNumber(text);
        if (number is not null)
            return NumberedDate.Read(text, number.Value, format, year);

        return Written(text)?.Read(format, year);
    }
}
