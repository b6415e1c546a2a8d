using System.ComponentModel;
using System.Globalization;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Coho.Rmis;

internal sealed record RmisSettings : ICheckedSettings
{
    [Description("The area that escapement is counted in.")]
    public required string NatalArea { get; init; }

    [Description("The first day of week 1, as month-day, such as 06-15.")]
    public required string SeasonStart { get; init; }

    [Description("The season's length. All escapement goes in its last week, and no catch.")]
    [Limits(AtLeast = 2, AtMost = 53)]
    public int Weeks { get; init; } = 16;

    [Description("The age, in years from the brood year, of the fish to keep. A cohort is named for its run year.")]
    [Limits(AtLeast = 1, AtMost = 10)]
    public int Age { get; init; } = 3;

    [Description("The tag codes to keep. If not set, all that the releases have.")]
    public IReadOnlyList<string> TagCodes { get; init; } = [];

    [Description("The fishery codes whose catch the effort data cover.")]
    public IReadOnlyList<int> Fisheries { get; init; } = [.. Enumerable.Range(10, 10)];

    [Description(
        "Beginnings of the location codes that are home. Escapement elsewhere is left out as strays. If not set, all of it counts."
    )]
    public IReadOnlyList<string> NatalLocations { get; init; } = [];

    [Description("The model's area for each of the look-up's regions. If set, other regions are left out.")]
    public IReadOnlyDictionary<string, string> Areas { get; init; } = new Dictionary<string, string>();

    /// <summary>Null if the setting is no day of a common year.</summary>
    public DateOnly? Opening(int year) =>
        DateOnly.TryParseExact(
            $"2001-{SeasonStart}",
            "yyyy-M-d",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        ) && year is > 0 and < 9999
            ? new DateOnly(year, day.Month, day.Day)
            : null;

    public IEnumerable<SettingProblem> Check() =>
        Opening(2001) is null ? [new("season_start", "write the month and then the day, such as 06-15.")] : [];
}
