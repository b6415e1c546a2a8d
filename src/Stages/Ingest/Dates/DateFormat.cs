using Pipeline.Sdk.Settings;

namespace Pipeline.Stages.Ingest.Dates;

/// <summary>The ways in which the column <c>date</c> may be written.</summary>
internal enum DateFormat
{
    DayFirst,
    MonthFirst,
    YearFirst,

    /// <summary>Excel's serial numbers, which count days from the start of 1900.</summary>
    Excel,

    /// <summary>The serial numbers of workbooks from old Macs, which count from the start of 1904.</summary>
    [Named("excel_1904")]
    Excel1904,

    DayOfYear,
}
