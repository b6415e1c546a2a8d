using System.Globalization;
using CsCheck;
using NPOI.XSSF.UserModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Tables;
using Pipeline.Stages.Ingest;
using Pipeline.Stages.Ingest.Dates;

namespace Pipeline.Tests.Stages;

/// <summary>A date is a real day: its time is left out, and whatever may be no day is questioned.</summary>
public sealed class DateTests : IDisposable
{
    private const string Yaml = "stages: { in: { uses: ingest, with: { file: in.dat } } }";

    private static readonly Gen<DateTime> Moments = Gen.Select(
        Gen.Int[1975, 2040],
        Gen.Int[0, 364],
        Gen.Int[0, 86_399_999],
        (year, day, milliseconds) => new DateTime(year, 1, 1).AddDays(day).AddMilliseconds(milliseconds)
    );

    /// <summary>Five to twelve weekly surveys, which may begin in any month and so may cross New Year.</summary>
    private static readonly Gen<DateTime[]> Runs = Gen.Select(Moments, Gen.Int[5, 12], (start, count) =>
        Enumerable.Range(0, count).Select(week => start.AddDays(7 * week)).ToArray()
    );

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Timestamps_in_Parquet_and_in_text_give_the_area_that_their_days_give()
    {
        space.CopyIn(Repository.File("tests/Inputs/time-of-day"), ".");

        var run = space.Run("pipeline.yaml").Succeeded();

        Assert.Equal([120], run.Table("auc", "auc").Numbers("trapezoidal"));
        Assert.Equal([120], run.Table("text_auc", "auc").Numbers("trapezoidal"));
    }

    [Theory]
    [InlineData("15JUL2019")]
    [InlineData("15JUL2019:10:30:00")]
    [InlineData("15jul19:23:30")]
    [InlineData("15.07.2019 10:30 Uhr")]
    [InlineData("2019-07-15 1030 hrs")]
    [InlineData("2019-07-15 10:30 - 11:45")]
    [InlineData("7/15/2019 noon")]
    public void Dates_from_SAS_and_from_field_notes_give_their_day(string cell) =>
        Assert.Equal(["2019-07-15"], Read($"date\n{cell}", Settings()).Dates);

    [Fact]
    public void No_time_or_zone_moves_a_date_from_the_day_that_was_written()
    {
        var days = Property.OneOf("yyyy-MM-dd", "yyyyMMdd", "yyyy/M/d", "dd.MM.yyyy", "d/M/yy", "d-MMM-yyyy");
        var times = Property.OneOf(
            "'T'HH:mm:ss",
            "'T'HH:mm:ss.fffffff",
            "'T'HHmmss",
            "'T'HH",
            " H:mm",
            " HH:mm:ss,fff",
            "  h:mm:ss tt",
            ", h:mm\u202Ftt",
            " htt",
            " HHmm",
            " HH.mm",
            " H'h'mm",
            " 'at' h:mm tt"
        );
        var zones = Property.OneOf("", "Z", " UTC", "+14:00", "-0800", " -08", " AKDT", " GMT-0700 (Pacific Time)");

        Gen.Select(Moments, days, times, zones)
            .Holds(
                sample =>
                {
                    var (moment, day, time, zone) = sample;
                    var settings = Settings() with { DateFormat = DateFormat.DayFirst };

                    var read = Read($"date\n{Write(moment, day + time)}{zone}", settings);

                    Assert.Equal([Write(moment)], read.Dates);
                    Assert.Empty(read.Warnings);
                },
                cases: 2000
            );
    }

    [Fact]
    public void The_fraction_of_a_serial_number_is_its_time() =>
        Moments.Holds(moment =>
            Assert.Equal([Write(moment)], Read(FormattableString.Invariant($"date\n{moment.ToOADate()}")).Dates)
        );

    [Theory]
    [InlineData("Sunday, July 14, 2019 11:30 p.m.")]
    [InlineData("Sun Jul 14 23:30:00 PDT 2019")]
    [InlineData("Sun, 14 Jul 2019 23:30:00 -0700")]
    [InlineData("23:30 14/07/2019")]
    [InlineData("7/14/2019 9 AM")]
    [InlineData("14-JUL-2019 11.30.00.000000 PM")]
    [InlineData("2019-07-14T23:30:00-07:00[America/Vancouver]")]
    [InlineData("2019-07-14 24:00")]
    [InlineData("20190714233000")]
    [InlineData("201907142330")]
    public void Other_programs_timestamps_are_read(string cell) =>
        Assert.Equal(["2019-07-14"], Read($"date\n{cell}").Dates);

    [Theory]
    [InlineData("14.07 10:30", "2019-07-14")]
    [InlineData("14-Jul 9am", "2019-07-14")]
    [InlineData("10:30 Oct 14", "2019-10-14")]
    [InlineData("14 Jul 2019", "2019-07-14")]
    public void No_part_of_a_short_date_is_taken_for_its_time(string cell, string expected) =>
        Assert.Equal([expected], Read($"year|date\n2019|{cell}").Dates);

    [Theory]
    [InlineData("2019-07-14T06:30:00Z", 1)]
    [InlineData("2019-07-14 06:00:00+00", 1)]
    [InlineData("2019-07-14T00:00:00Z", 0)]
    [InlineData("2019-07-14T06:30:00-08:00", 0)]
    public void A_time_in_UTC_earns_a_note(string cell, int notes) =>
        Assert.Equal(notes, Read($"date\n{cell}").Findings.Count(finding => finding.Code == "utc-dates"));

    [Fact]
    public void A_cell_that_is_no_day_is_questioned_by_its_row_alone()
    {
        var falseDays = Property.OneOf(
            "10:30",
            "9:15:00 AM",
            "0",
            "0.4375",
            "1899-12-30",
            "1899-12-31 10:30:00",
            "1900-01-00",
            "1900-01-01",
            "1900-02-28",
            "1900-02-29",
            "1904-01-01T10:30:00",
            "1970-01-01",
            "0001-01-01",
            "0019-07-14",
            "0000-00-00",
            "2019-02-30",
            "9999-12-31"
        );

        Gen.Select(Runs, Gen.Int[0, 4], falseDays)
            .Holds(sample =>
            {
                var (run, row, falseDay) = sample;
                var cells = run.Select(date => Write(date)).ToArray();
                cells[row] = falseDay;

                var warning = Assert.Single(Read("date\n" + string.Join('\n', cells)).Warnings);

                Assert.Equal(("not-a-day", row + 2), (warning.Code, warning.Place.Row));
                Assert.StartsWith($"'{falseDay}' is ", warning.Message);
            });
    }

    [Theory]
    [InlineData("date\n43660\n0\n43670", "'0' is Excel's day 0")]
    [InlineData("date\n43660\n60\n43670", "'60' is Excel's 29 February 1900")]
    [InlineData("date\n0.25\n0.4375", "'0.25' is a time of day with no date")]
    public void A_serial_number_that_is_no_day_is_not_blamed_on_the_format(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_workbooks_date_cells_of_zero_a_time_alone_and_the_false_leap_day_are_questioned()
    {
        var book = new XSSFWorkbook();
        var dated = book.CreateCellStyle();
        dated.DataFormat = 22;
        double[] serials = [43660.4375, 0, 0.4375, 60, 43670];
        var rows = serials.Select(serial => new object[] { DateCell(serial), 1 });
        space.Write(
            "in.dat",
            SavedAs.Workbook(
                book,
                (
                    "a",
                    [
                        ["date", "count"],
                        .. rows,
                    ]
                )
            )
        );

        var run = space.RunText(Yaml).Succeeded();

        Assert.Equal("2019-07-14", run.Table("in", "data").Texts("date")[0]);
        var warnings = string.Join(' ', run.Findings("in", "not-a-day"));
        Assert.Equal(["3", "4", "5"], RowsNamed(warnings));

        Action<NPOI.SS.UserModel.ICell> DateCell(double serial) =>
            cell =>
            {
                cell.SetCellValue(serial);
                cell.CellStyle = dated;
            };
    }

    [Fact]
    public void A_placeholder_is_questioned_before_it_is_moved_to_its_rows_year()
    {
        var text = "year|date\n1990|2026-07-07\n1990|1899-12-31\n1991|1900-07-14";

        var warning = Assert.Single(Read(text, Settings() with { DateInYear = true }).Warnings);

        Assert.Equal(("not-a-day", 3), (warning.Code, warning.Place.Row));
        Assert.DoesNotContain("too", warning.Message);
    }

    [Fact]
    public void A_date_decades_from_the_rest_is_questioned() =>
        Gen.Select(Runs, Gen.Int[0, 4], Property.OneOf(-70, -27, 22, 72, 100))
            .Holds(sample =>
            {
                var (run, row, slip) = sample;
                var cells = run.Select((date, i) => Write(i == row ? date.AddYears(slip) : date));

                var warning = Assert.Single(Read("date\n" + string.Join('\n', cells)).Warnings);

                Assert.Equal(row + 2, warning.Place.Row);
            });

    [Fact]
    public void A_run_agrees_with_its_columns_even_across_New_Year_until_one_cell_is_changed() =>
        Gen.Select(Runs, Gen.Int[0, 4], Gen.Int[0, 2])
            .Holds(sample =>
            {
                var (run, row, column) = sample;
                var parts = run.Select(date => new[] { run[0].Year, date.Month, date.Day }).ToArray();
                Assert.Empty(Read(Text()).Warnings);

                int[] wrong = [run[0].Year + 2, run[row].AddMonths(1).Month, run[row].AddDays(1).Day];
                parts[row][column] = wrong[column];
                var warning = Assert.Single(Read(Text()).Warnings);

                Assert.Equal(("date-mismatch", row + 2), (warning.Code, warning.Place.Row));

                string Text() =>
                    "year|month|day|date\n"
                    + string.Join('\n', run.Select((date, i) => $"{string.Join('|', parts[i])}|{Write(date)}"));
            });

    [Theory]
    [InlineData("year|date\n2019|2019-07-14\n2019|2020-07-21", "date-mismatch", "but the row's 'year' is 2019")]
    [InlineData("year|date\n2020|2019-12-20\n2020|2020-01-05", "date-mismatch", "the year in which it began")]
    [InlineData("month|date\nJuly|2019-08-07\nJul|2019-07-09", "date-mismatch", "7 August 2019, but the row's 'month'")]
    [InlineData("day|date\n195|2019-07-14\n197|2019-07-15", "date-mismatch", "'day' is '197'")]
    [InlineData("year|date\n1919|1919-07-14\n2019|2019-07-21\n2019|2019-07-28", "distant-date", "100 years from")]
    [InlineData("date\n1969-08-14\n1970-01-01\n1970-08-14", "not-a-day", "give to 0")]
    [InlineData("date\n1900-07-14\n1900-07-21\n1900-07-28", "not-a-day", "Check rows 3 and 4 too.")]
    [InlineData("date\n10:30\n11:30", "not-a-day", "a time of day with no date")]
    [InlineData("year|date\n2019|20-Dec\n2019|5-Jan", "new-year", "is read as 5 January 2019")]
    public void A_doubt_says_what_was_seen(string text, string code, string expected)
    {
        var warning = Assert.Single(Read(text).Warnings);

        Assert.Equal(code, warning.Code);
        Assert.Contains(expected, warning.Message);
    }

    [Theory]
    [InlineData("year|date\n2019|2020-01-15")]
    [InlineData("year|date\n2019|2019-12-15\n2019|2020-03-01\n2019|2020-05-20")]
    [InlineData("year|date\n19|2019-07-14\n99|2000-01-10")]
    [InlineData("year|day|date\n2019|360|2019-12-26\n2019|370|2020-01-05")]
    [InlineData("day|date\n1|2019-07-14\n2|2019-07-21\n3|2019-07-28")]
    [InlineData("day|date\nMonday|2019-07-15")]
    [InlineData("date\n1969-01-01\n1970-01-01\n1971-01-01")]
    [InlineData("date\n1969-12-24\n1969-12-31\n1970-01-01")]
    [InlineData("date\n1899-07-20\n1900-07-14\n1901-07-10")]
    [InlineData("date\n1965-07-14\n1965-07-21\n2019-07-14\n2019-07-21")]
    [InlineData("year|date\n1985|1985-07-14\n2019|2019-07-21\n2019|2019-07-28")]
    [InlineData("year|date\n2019|5-Jan\n2019|5-Jun\n2019|20-Dec\n2019|6-Jan")]
    [InlineData("date\nspring\nautumn")]
    public void Sound_dates_raise_no_doubt(string text) => Assert.Empty(Read(text).Warnings);

    [Fact]
    public void A_column_that_was_read_as_dates_is_checked_too_and_keeps_its_cells()
    {
        space.Write("in.dat", "Date,count\n2019-07-14,1\n1900-01-01,2\n2019-07-28,3\n");

        var run = space.RunText(Yaml).Succeeded();

        Assert.Equal("1900-01-01", run.Table("in", "data").Texts("date")[1]);
        Assert.Contains("in.dat, row 3, column 'Date': '1900-01-01'", Assert.Single(run.Findings("in", "not-a-day")));
    }

    private static string Write(DateTime moment, string format = "yyyy-MM-dd") =>
        moment.ToString(format, CultureInfo.InvariantCulture);

    private static IEnumerable<string> RowsNamed(string warnings) =>
        System
            .Text.RegularExpressions.Regex.Matches(warnings, @"(?<=rows? |\d and )\d\b")
            .Select(match => match.Value)
            .Order();

    private static IngestSettings Settings() => new() { File = new InputFile([]) };

    /// <summary>Reads the dates of a table whose cells are all text, and are separated by bars.</summary>
    private static ReadDates Read(string text, IngestSettings settings = null)
    {
        var rows = text.Split('\n').Select(line => line.Split('|')).ToArray();
        var columns = rows[0].Select((name, i) => Column.OfText(name, rows.Skip(1).Select(row => row[i])));
        var fileRows = Enumerable.Range(2, rows.Length - 1).ToList();
        var table = new Table(columns) { Origin = TableOrigin.Of("file", fileRows, new Dictionary<string, string>()) };

        var findings = new List<Finding>();
        var read = DateColumn.Read(table, settings ?? Settings(), new(), findings.Add);
        return new ReadDates(read.Texts("date"), findings);
    }

    private sealed record ReadDates(string[] Dates, List<Finding> Findings)
    {
        public List<Finding> Warnings => Findings.FindAll(finding => finding.Severity == Severity.Warning);
    }
}
