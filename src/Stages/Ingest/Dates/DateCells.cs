using System.Globalization;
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

    /// <summary>A day of the year may run on into the next year, and the calendar ends in 9999.</summary>
    private const int LatestYear = 9990;

    private readonly Table table;
    private readonly string?[] texts;
    private readonly int?[]? years;
    private readonly Dictionary<string, WrittenDate?> writtenDates = [];
    private readonly Dictionary<(string Text, DateFormat Format, int? Year), DateOnly?> readings = [];

    public DateCells(Table table, Column dates)
    {
        this.table = table;
        texts = [.. table.RowIndices().Select(dates.Text)];
        FilledRows = [.. table.RowIndices().Where(row => texts[row] is not null)];

        var yearColumn = table.Find(DateColumn.YearName);
        if (yearColumn is not null)
            years = [.. table.RowIndices().Select(row => ParseYear(yearColumn.Text(row)))];
    }

    public int Count => texts.Length;

    /// <summary>The rows whose cell is not empty. Only these can be read.</summary>
    public List<int> FilledRows { get; }

    public bool HasYears => years is not null;

    public bool HasMonths => table.Find("month") is not null;

    public string? Text(int row) => texts[row];

    public int? Year(int row) => years?[row];

    /// <summary>The cell as a number, or null if it is not one.</summary>
    public double? Number(int row) => NumberedDate.ParseNumber(texts[row]);

    /// <summary>The cell's parts, or null if it does not have the shape of a written date.</summary>
    public WrittenDate? Written(int row) => Written(texts[row]!);

    /// <summary>Null if the cell is no date in this format, or needs a year that its row lacks.</summary>
    public DateOnly? Read(int row, DateFormat format) => Read(texts[row]!, format, Year(row));

    /// <summary>Reads the cell in some year, even if its row has none.</summary>
    public DateOnly? ReadInAnyYear(int row, DateFormat format) => Read(texts[row]!, format, Year(row) ?? AnyYear);

    public InputException Fault(int row, string message) => table.FaultAt(row, DateColumn.Name, message);

    public InputException Ambiguity(int row, string couldBe, string remedy) =>
        Fault(row, $"{Words.Quote(texts[row]!)} could be {couldBe}. {remedy}");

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

    private static int? ParseYear(string? text)
    {
        var isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out var year);
        return isNumber && year is >= 1 and <= LatestYear ? (int)year : null;
    }
}
