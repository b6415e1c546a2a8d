using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest;

internal enum DateFormat
{
    DayFirst,
    MonthFirst,
    YearFirst,
    Excel,

    [Named("excel_1904")]
    Excel1904,
    DayOfYear,
}

/// <summary>
/// Reads the column <c>date</c>, with the column <c>year</c> where a date has none. A form is taken only if no other could give other days.
/// A cell that is no date stays text, for the stage that needs it to name.
/// </summary>
internal sealed class DateColumn(
    Table table,
    IngestSettings settings,
    Dictionary<string, string> detected,
    Action<Finding> report
)
{
    private const string Name = "date";

    private readonly double[]? years = table.Find("year") is { } column
        ?
        [
            .. Enumerable
                .Range(0, column.Length)
                .Select(row =>
                    double.TryParse(column.Text(row), CultureInfo.InvariantCulture, out var year) ? year : double.NaN
                ),
        ]
        : null;

    /// <summary>A long table has few different dates, and each is read in several ways.</summary>
    private readonly Dictionary<string, WrittenDate?> forms = [];
    private readonly Dictionary<(string, DateFormat, int?), DateOnly?> days = [];

    private string?[] texts = [];

    private IEnumerable<int> Rows => Enumerable.Range(0, texts.Length).Where(row => texts[row] is not null);

    public Table Read()
    {
        if (table.Find(Name) is null && settings is { DateFormat: null, DateInYear: false })
            return table;
        var column = Reshaping.Find(table, Name, settings.DateInYear ? "date_in_year" : "date_format");
        if (settings.DateInYear)
            Reshaping.Find(table, "year", "date_in_year");
        if (
            (column.Type == ColumnType.Date && !settings.DateInYear)
            || !(texts = [.. Enumerable.Range(0, column.Length).Select(column.Text)]).Any(text => text is not null)
        )
            return table;

        var format = settings.DateFormat ?? Detect();
        var dates = Enumerable.Range(0, texts.Length).Select(row => InYear(Parse(row, format), row)).ToArray();
        detected["date_format"] = Member.ChoiceName(format);
        if (Rows.All(row => dates[row] is not null))
            return Reshaping.Replace(table, Column.OfDates(Name, dates));
        if (
            Rows.FirstOrDefault(
                row => Year(row) is null && dates[row] is null && Parse(row, format, 2000) is not null,
                -1
            )
            is >= 0
                and var yearless
        )
        {
            var remedy = years is null
                ? "Add a column 'year', or give one that name with 'rename' or 'add'."
                : "Fill in this row's 'year'.";
            throw Reshaping.Fault(table, yearless, Name, $"{Words.Quote(texts[yearless]!)} has no year. {remedy}");
        }

        return Reshaping.Replace(
            table,
            Column.OfText(
                Name,
                dates.Select((date, row) => date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? texts[row])
            )
        );
    }

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private int? Year(int row) => years?[row] is >= 1 and <= 9990 ? (int)years[row] : null;

    private DateOnly? InYear(DateOnly? date, int row) =>
        !settings.DateInYear || date is not { } day ? date
        : Year(row) is { } year && day.Day <= DateTime.DaysInMonth(year, day.Month)
            ? new DateOnly(year, day.Month, day.Day)
        : throw Reshaping.Fault(table, row, Name, "this row's year is missing, or has no such day. Correct it.");

    private DateOnly? Parse(int row, DateFormat format, int? anyYear = null)
    {
        if (texts[row] is not { } text)
            return null;
        var year = anyYear ?? Year(row);
        return days.TryGetValue((text, format, year), out var known)
            ? known
            : days[(text, format, year)] = Parse(text, format, year);
    }

    private DateOnly? Parse(string text, DateFormat format, int? year) =>
        (Number(text), format) switch
        {
            (not null, _)
                when text.Length == 8
                    && DateOnly.TryParseExact(
                        text,
                        "yyyyMMdd",
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out var date
                    ) => date,
            (> 60 and < 200_000 and var serial, DateFormat.Excel) => new DateOnly(1899, 12, 30).AddDays((int)serial),
            (>= 0 and < 200_000 and var serial, DateFormat.Excel1904) => new DateOnly(1904, 1, 1).AddDays((int)serial),
            (>= 1 and <= 730 and var day, DateFormat.DayOfYear) when double.IsInteger(day) => year is null
                ? null
                : new DateOnly(year.Value, 1, 1).AddDays((int)day - 1),
            (null, _) => Form(text) is { } written && (written.IsPlain || format <= DateFormat.YearFirst)
                ? written.Read(format, year)
                : null,
            _ => null,
        };

    private WrittenDate? Form(string text) =>
        forms.TryGetValue(text, out var known) ? known : forms[text] = WrittenDate.Of(text);

    private DateFormat Detect()
    {
        var numbers = Rows.Select(row => Number(texts[row])).OfType<double>().Where(number => number < 1e7).ToList();
        return 2 * numbers.Count > Rows.Count() ? OfNumbers(numbers) : OfWords();
    }

    private DateFormat OfNumbers(List<double> numbers)
    {
        if (numbers.Max() <= 730)
        {
            return numbers.Max() > 31 && table.Find("month") is null
                ? DateFormat.DayOfYear
                : throw Ambiguous(
                    Rows.First(),
                    "a day of the month or of the year",
                    "Write whole dates, or set 'date_format: day_of_year'."
                );
        }

        if (numbers.Min() < 10_000)
            throw Ambiguous(
                Rows.First(row => Number(texts[row]) < 10_000),
                "a year, a month and day, or one of Excel's serial numbers",
                "Write whole dates, or set 'date_format: excel'."
            );

        // Workbooks from old Macs count from 1904, and a column of years shows which this is.
        if (years is not null)
            return new[] { DateFormat.Excel, DateFormat.Excel1904 }.MaxBy(format =>
                Rows.Count(row => Parse(row, format)?.Year == Year(row))
            );
        report(
            Finding.Note(
                "serial-dates",
                $"{texts[Rows.First()]} is read as Excel's number for {Parse(Rows.First(), DateFormat.Excel):yyyy-MM-dd}. If that is four years early, set 'date_format: excel_1904'.",
                Place.InFile(IngestStage.FileSetting)
            )
        );
        return DateFormat.Excel;
    }

    private DateFormat OfWords()
    {
        var written = Rows.Select(row => (Row: row, Date: Form(texts[row]!)))
            .Where(cell => cell.Date is not null && Number(texts[cell.Row]) is null)
            .ToList();
        if (
            years is not null
            && written.Count > 1
            && written.TrueForAll(cell =>
                cell.Date is { StartsWithMonth: true, Numbers: [var only] } && only == $"{Year(cell.Row) % 100:00}"
            )
        )
            throw Ambiguous(
                written[0].Row,
                "a month and day, or a month and year",
                "Write whole dates, or set 'date_format: month_first'."
            );

        var open = written.Where(cell => !cell.Date!.IsPlain).Select(cell => cell.Row).ToList();
        if (open.Count == 0)
            return written.Exists(cell => cell.Date!.Month is not null && cell.Date.Numbers[0].Length < 4)
                ? DateFormat.DayFirst
                : DateFormat.YearFirst;

        // Excel turns only what fits its own order into dates, so in the other order it swaps the first twelve days and leaves the rest as text.
        var converted = written
            .Where(cell => cell.Date is { Month: null, Numbers: [{ Length: 4 }, _, _] })
            .Select(cell => (cell.Row, Date: Parse(cell.Row, DateFormat.YearFirst)))
            .ToList();
        if (
            converted.TrueForAll(cell => cell.Date?.Day <= 12)
            && converted.FindIndex(cell => cell.Date?.Day != cell.Date?.Month) is >= 0 and var swapped
        )
        {
            throw Ambiguous(
                converted[swapped].Row,
                $"a date whose day and month Excel swapped, since it left {Words.Quote(texts[open[0]]!)} as text",
                "Write all dates one way. If they are right as they stand, set 'date_format' to day_first or month_first."
            );
        }

        // A form counts against itself wherever it gives no date, or one that the row's year rules out. One slip in the file must not decide it.
        DateFormat[] orders = [DateFormat.DayFirst, DateFormat.MonthFirst, DateFormat.YearFirst];
        var readings = orders
            .Select(order =>
                (
                    Order: order,
                    Dates: open.ConvertAll(row =>
                        Parse(row, order, Year(row) ?? 2000) is { } date
                        && (settings.DateInYear || date.Year - Year(row) is not (< 0 or > 1))
                            ? date
                            : (DateOnly?)null
                    )
                )
            )
            .OrderBy(reading => reading.Dates.Count(date => date is null))
            .ToList();
        var best = readings[0];
        foreach (var rival in readings.Skip(1))
        {
            var differing = Enumerable.Range(0, open.Count).Where(i => rival.Dates[i] != best.Dates[i]).ToList();
            if (differing.Exists(i => best.Dates[i] is null))
                throw Ambiguous(
                    open[differing.Find(i => best.Dates[i] is null)],
                    "a slip, or a sign that this column mixes orders of day and month",
                    "Write all its dates one way."
                );
            if (differing.Count > 0 && differing.TrueForAll(i => rival.Dates[i] is not null))
                throw Ambiguous(
                    open[differing[0]],
                    $"{best.Dates[differing[0]]:d MMMM yyyy} or {rival.Dates[differing[0]]:d MMMM yyyy}",
                    "Set 'date_format' to day_first, month_first or year_first."
                );
        }

        return best.Order;
    }

    private InputException Ambiguous(int row, string readings, string remedy) =>
        Reshaping.Fault(table, row, Name, $"{Words.Quote(texts[row]!)} could be {readings}. {remedy}");
}
