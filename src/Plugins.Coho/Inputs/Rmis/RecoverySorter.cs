using System.Globalization;

namespace Pipeline.Plugins.Coho.Inputs.Rmis;

/// <summary>Puts each recovery in a week and an area, or says why not.</summary>
/// <param name="runYears">Each released tag code's year at the age wanted. It is null without releases.</param>
internal sealed class RecoverySorter(
    RmisSettings settings,
    IReadOnlyDictionary<string, int>? runYears,
    IReadOnlyList<LocationRow> locations
)
{
    private const int DaysInWeek = 7;

    /// <summary>Stands for an empty <c>fishery</c>, as no real code is negative.</summary>
    private const int NoFishery = -1;

    private static readonly string[] DayFormats = ["yyyyMMdd", "yyyy-MM-dd"];

    private readonly ILookup<string, string> regionsByLocation = locations
        .Where(row => row.Area is not null)
        .ToLookup(row => LookUpKey(row.LocationCode), row => row.Area!);
    private readonly HashSet<string> wantedCodes = [.. settings.TagCodes.Select(RmisCodes.TagCode)];
    private readonly HashSet<RecordKey> seen = [];

    /// <summary>
    /// Rows must come in the file's order, since it is the later of two equal records that is repeated.
    /// </summary>
    public SortedRecovery Sort(TagRecoveryRow row, int index)
    {
        var code = row.TagCode is null ? null : RmisCodes.TagCode(row.TagCode);
        var placement = Place(row, code);
        return new SortedRecovery(
            index + 1,
            row.RecoveryId,
            code,
            row.RunYear,
            placement.Fate,
            Used: placement.Week is not null,
            placement.Week,
            placement.Area,
            row.Expansion()
        );
    }

    private Placement Place(TagRecoveryRow row, string? code)
    {
        var rejection = Rejection(row, code);
        if (rejection is not null)
            return new Placement(rejection.Value);

        var use = UseOf(row);
        return use == Fate.Catch ? PlaceCatch(row) : PlaceReturn(row, use);
    }

    /// <summary>What a record's fishery makes of it. A fishery that the user lists is catch wherever it is.</summary>
    private Fate UseOf(TagRecoveryRow row)
    {
        var fishery = row.Fishery ?? NoFishery;
        if (RmisCodes.IsEscapement(fishery))
            return Fate.Escapement;
        if (settings.Fisheries.Contains(fishery))
            return Fate.Catch;
        if (RmisCodes.IsRiverCatch(fishery, row.RecoveryLocationCode) || settings.TerminalFisheries.Contains(fishery))
            return Fate.RiverCatch;
        return settings.PoolSport && RmisCodes.IsSport(fishery) ? Fate.Catch : Fate.OtherFishery;
    }

    /// <summary>Why a record cannot be used wherever and whenever it was recovered, or null if it may be.</summary>
    private Fate? Rejection(TagRecoveryRow row, string? code)
    {
        if (IsRepeat(row))
            return Fate.Repeated;
        if (row.TagStatus != RmisCodes.TagRead || code is null)
            return Fate.TagNotRead;
        if (wantedCodes.Count > 0 && !wantedCodes.Contains(code))
            return Fate.OtherTagCode;
        if (runYears is not null && !runYears.ContainsKey(code))
            return Fate.OtherTagCode;
        if (runYears is not null && runYears[code] != row.RunYear)
            return Fate.OtherAge;
        if (UseOf(row) == Fate.OtherFishery)
            return Fate.OtherFishery;
        if (row.SampleType == RmisCodes.OutsideSample)
            return Fate.OutsideSample;
        if (row.Expansion() is null)
            return Fate.NoExpansion;
        return null;
    }

    /// <summary>Whether an earlier record had this one's key. It remembers the key for later records.</summary>
    private bool IsRepeat(TagRecoveryRow row) =>
        row.RecoveryId is not null && !seen.Add(new RecordKey(row.ReportingAgency, row.RunYear, row.RecoveryId));

    private Placement PlaceReturn(TagRecoveryRow row, Fate fate) =>
        IsHome(row.RecoveryLocationCode)
            ? new Placement(fate, settings.Weeks, settings.NatalArea)
            : new Placement(Fate.Stray);

    private bool IsHome(string? location)
    {
        if (settings.NatalLocations.Count == 0)
            return true;

        var code = RmisCodes.Location(location ?? "");
        return settings.NatalLocations.Any(start =>
            code.StartsWith(RmisCodes.Location(start), StringComparison.Ordinal)
        );
    }

    /// <summary>Closing blanks are lost when a file is read, so closing carets must not count either.</summary>
    private static string LookUpKey(string? location) => RmisCodes.Location(location ?? "").TrimEnd();

    private Placement PlaceCatch(TagRecoveryRow row)
    {
        var areas = regionsByLocation[LookUpKey(row.RecoveryLocationCode)].Select(AreaOf).Distinct().ToList();
        if (areas.Count == 0)
            return new Placement(Fate.UnknownLocation);
        if (areas.Count > 1)
            return new Placement(Fate.AmbiguousLocation);

        var area = areas[0];
        if (area is null)
            return new Placement(Fate.OtherArea);
        if (!TryReadDay(row.RecoveryDate, out var day))
            return new Placement(Fate.NoDay, Area: area);

        var week = FishingWeek(day, row.RunYear);
        return new Placement(week is null ? Fate.OutsideSeason : Fate.Catch, week, area);
    }

    /// <summary>Null for a region that the setting <c>areas</c> leaves out.</summary>
    private string? AreaOf(string region) =>
        settings.Areas.Count == 0 ? region : settings.Areas.GetValueOrDefault(region);

    private static bool TryReadDay(string? written, out DateOnly day) =>
        DateOnly.TryParseExact(
            RmisCodes.Date(written),
            DayFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out day
        );

    /// <summary>A day's week, from 1. It is null before the season, and from the week of the return home on.</summary>
    private int? FishingWeek(DateOnly day, int runYear)
    {
        var opening = settings.Opening(runYear);
        if (opening is null || day < opening)
            return null;

        var week = (day.DayNumber - opening.Value.DayNumber) / DaysInWeek + 1;
        return week < settings.Weeks ? week : null;
    }

    /// <summary>A record's fate, with its week and area as far as they were found.</summary>
    private readonly record struct Placement(Fate Fate, int? Week = null, string? Area = null);

    /// <summary>What tells one recovery from another.</summary>
    private readonly record struct RecordKey(string? Agency, int RunYear, string RecoveryId);
}
