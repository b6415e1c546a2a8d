using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>
/// Detects how a column of dates is written. A format is taken only if no other could give different days. Otherwise
/// the column is refused, and the user is asked to say. This class judges a column of numbers, and
/// <see cref="OrderDetection"/> judges written dates.
/// </summary>
internal static class FormatDetection
{
    /// <summary>A number from here up has eight digits, as 20010720 does, and reads the same in every format.</summary>
    private const double SmallestCompactDate = 1e7;

    /// <summary>
    /// A number below this could be a year, or a month and day such as 0720. As a serial it is in 1927.
    /// </summary>
    private const double SmallestSureSerial = 10_000;

    private const int LongestMonth = 31;

    /// <param name="countsFrom1904">Whether the file is a workbook that says so.</param>
    public static DateFormat Detect(DateCells cells, bool dateInYear, bool countsFrom1904, Action<Finding> report)
    {
        var numbers = new List<double>();
        foreach (var row in cells.FilledRows)
        {
            var number = cells.Number(row);
            if (number < SmallestCompactDate)
                numbers.Add(number.Value);
        }

        var isMostlyNumbers = 2 * numbers.Count > cells.FilledRows.Count;
        if (!isMostlyNumbers)
            return new OrderDetection(cells, dateInYear).Detect();

        if (numbers.Max() <= NumberedDate.LastDayOfYear)
        {
            RefusePossibleDaysOfMonth(cells, numbers);
            return DateFormat.DayOfYear;
        }

        RefuseSmallSerials(cells, numbers);
        return cells.HasYears ? SerialFormatByYears(cells) : AssumeExcel(cells, countsFrom1904, report);
    }

    private static void RefusePossibleDaysOfMonth(DateCells cells, List<double> numbers)
    {
        if (numbers.Max() <= LongestMonth || cells.HasMonths)
        {
            if (numbers.Min() < 1)
                RefuseFalseDay(cells, cells.FilledRows.First(row => cells.Number(row) < 1));

            throw cells.Ambiguity(
                cells.FilledRows[0],
                "a day of the month or of the year",
                "Write whole dates, or set 'date_format: day_of_year'."
            );
        }
    }

    private static void RefuseSmallSerials(DateCells cells, List<double> numbers)
    {
        if (numbers.Min() < SmallestSureSerial)
        {
            var smallRow = cells.FilledRows.First(row => cells.Number(row) < SmallestSureSerial);
            RefuseFalseDay(cells, smallRow);
            throw cells.Ambiguity(
                smallRow,
                "a year, a month and day, or one of Excel's serial numbers",
                "Write whole dates, or set 'date_format: excel'."
            );
        }
    }

    /// <summary>No format could read such a number, so it is pointless to ask for one.</summary>
    private static void RefuseFalseDay(DateCells cells, int row)
    {
        var kind = FalseDays.OfText(cells.Text(row)!);
        if (kind is not null)
            throw cells.Fault(row, $"{Words.Quote(cells.Text(row)!)} is {kind}. {FalseDays.Remedy}");
    }

    /// <summary>Workbooks from old Macs count from 1904. The column of years shows which kind this is.</summary>
    private static DateFormat SerialFormatByYears(DateCells cells)
    {
        var fits1904Better = RowsInTheirYear(DateFormat.Excel1904) > RowsInTheirYear(DateFormat.Excel);
        return fits1904Better ? DateFormat.Excel1904 : DateFormat.Excel;

        int RowsInTheirYear(DateFormat format) =>
            cells.FilledRows.Count(row => cells.Read(row, format)?.Year == cells.Year(row));
    }

    private static DateFormat AssumeExcel(DateCells cells, bool countsFrom1904, Action<Finding> report)
    {
        var (format, remedy) = countsFrom1904
            ? (DateFormat.Excel1904, "If that is four years late, set 'date_format: excel'.")
            : (DateFormat.Excel, "If that is four years early, set 'date_format: excel_1904'.");
        var row = cells.FilledRows[0];
        var date = cells.Read(row, format);
        var message = $"{cells.Text(row)} is read as Excel's number for {date:yyyy-MM-dd}. {remedy}";
        report(Finding.Note("serial-dates", message, Place.InFile(IngestStage.FileSetting)));
        return format;
    }
}
