using System.Globalization;

namespace Pipeline.Plugins.Coho.Rmis;

/// <summary>What became of a record. A record that fails several rules gets the first.</summary>
internal enum Fate
{
    Catch,
    Escapement,
    Repeated,
    TagNotRead,
    OtherTagCode,
    OtherAge,
    OtherFishery,
    OutsideSample,
    NoExpansion,
    Stray,
    UnknownLocation,
    AmbiguousLocation,
    OtherArea,
    NoDay,
    OutsideSeason,
}

/// <summary>A row of the table <c>records</c>.</summary>
/// <param name="Record">Its place in the file's data, from 1.</param>
internal sealed record Sorted(
    int Record,
    string? RecoveryId,
    string? TagCode,
    int Cohort,
    Fate Fate,
    bool Used,
    int? Week,
    string? Area,
    double? EstimatedNumber
);

/// <summary>Puts each recovery in a week and an area, or says why not.</summary>
/// <param name="runYears">Each released tag code's year at the age wanted. Null without releases.</param>
internal sealed class RecoverySorter(
    RmisSettings settings,
    IReadOnlyDictionary<string, int>? runYears,
    IReadOnlyList<LocationRow> locations
)
{
    private readonly ILookup<string, string> regions = locations
        .Where(row => row.Area is not null)
        .ToLookup(row => row.LocationCode, row => row.Area!);
    private readonly HashSet<string> wanted = [.. settings.TagCodes.Select(Code)];
    private readonly HashSet<(string?, int, string)> seen = [];

    /// <summary>Codes have six digits or more, so five are one whose zero a spreadsheet dropped.</summary>
    public static string Code(string written) =>
        written.Length == 5 && written.All(char.IsAsciiDigit) ? "0" + written : written;

    public Sorted Sort(TagRecoveryRow row, int index)
    {
        var (fate, week, area) =
            Reject(row) is { } reason ? (reason, null, null)
            : IsEscapement(row) ? Return(row)
            : Catch(row);
        return new Sorted(
            index + 1,
            row.RecoveryId,
            row.TagCode is null ? null : Code(row.TagCode),
            row.RunYear,
            fate,
            week is not null,
            week,
            area,
            row.EstimatedNumber
        );
    }

    private static bool IsEscapement(TagRecoveryRow row) => row.Fishery is >= 50 and <= 59;

    private Fate? Reject(TagRecoveryRow row)
    {
        if (row.RecoveryId is { } id && !seen.Add((row.ReportingAgency, row.RunYear, id)))
            return Fate.Repeated;
        if (row.TagStatus != 1 || row.TagCode is null)
            return Fate.TagNotRead;

        var code = Code(row.TagCode);
        if ((wanted.Count > 0 && !wanted.Contains(code)) || runYears?.ContainsKey(code) == false)
            return Fate.OtherTagCode;
        if (runYears is not null && runYears[code] != row.RunYear)
            return Fate.OtherAge;
        if (!IsEscapement(row) && !settings.Fisheries.Contains(row.Fishery ?? -1))
            return Fate.OtherFishery;
        return row.SampleType == 5 ? Fate.OutsideSample
            : row.EstimatedNumber is null ? Fate.NoExpansion
            : null;
    }

    private (Fate, int?, string?) Return(TagRecoveryRow row) =>
        settings.NatalLocations.Count == 0
        || settings.NatalLocations.Any(start =>
            row.RecoveryLocationCode?.StartsWith(start, StringComparison.Ordinal) == true
        )
            ? (Fate.Escapement, settings.Weeks, settings.NatalArea)
            : (Fate.Stray, null, null);

    private (Fate, int?, string?) Catch(TagRecoveryRow row)
    {
        var areas = regions[row.RecoveryLocationCode ?? ""]
            .Select(region => settings.Areas.Count == 0 ? region : settings.Areas.GetValueOrDefault(region))
            .Distinct()
            .ToList();
        if (areas is not [{ } area])
            return (
                areas.Count == 0 ? Fate.UnknownLocation
                : areas.Count > 1 ? Fate.AmbiguousLocation
                : Fate.OtherArea,
                null,
                null
            );
        if (
            !DateOnly.TryParseExact(
                row.RecoveryDate,
                ["yyyyMMdd", "yyyy-MM-dd"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            )
        )
            return (Fate.NoDay, null, area);

        var day = date.DayNumber - settings.Opening(row.RunYear)?.DayNumber;
        return day >= 0 && day / 7 + 1 < settings.Weeks
            ? (Fate.Catch, day / 7 + 1, area)
            : (Fate.OutsideSeason, null, area);
    }
}
