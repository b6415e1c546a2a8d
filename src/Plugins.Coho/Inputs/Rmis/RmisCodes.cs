namespace Pipeline.Plugins.Coho.Inputs.Rmis;

/// <summary>The codes of the Pacific Salmon Commission's format for coded-wire-tag data.</summary>
internal static class RmisCodes
{
    public const int CohoSpecies = 2;

    /// <summary>The <c>tag_status</c> of a tag that was read.</summary>
    public const int TagRead = 1;

    /// <summary>The <c>sample_type</c> of a recovery outside any sample.</summary>
    public const int OutsideSample = 5;

    /// <summary>The first character of the id of a release without tags.</summary>
    public const char UntaggedPrefix = '!';

    private const int EstuarySport = 45;

    /// <summary>A location code's second character is its water: M for marine, or F for fresh.</summary>
    private const int WaterIndex = 1;

    /// <summary>The fisheries 10 to 19.</summary>
    public static IEnumerable<int> TrollFisheries => Enumerable.Range(10, 10);

    public static bool IsEscapement(int? fishery) => fishery is >= 50 and <= 59;

    public static bool IsSport(int? fishery) => fishery is >= 40 and <= 49;

    /// <summary>
    /// Whether a fish was caught after it had left the sea. Some nets and sport fisheries are in rivers by definition,
    /// and for the others the location tells. Sport in an estuary takes passing fish too, whatever its water.
    /// </summary>
    public static bool IsRiverCatch(int? fishery, string? location)
    {
        // The Columbia's gillnets, freshwater nets and seines, the Columbia's sport, and freshwater sport and snagging.
        if (fishery is 21 or 24 or 27 or 44 or 46 or 47)
            return true;

        var isNetSportOrTest = fishery is (>= 20 and <= 49) or (>= 60 and <= 69);
        return isNetSportOrTest && fishery != EstuarySport && location?.ElementAtOrDefault(WaterIndex) == 'F';
    }

    /// <summary>A location code as formats before 5.0 write it. That one has '^' for each blank.</summary>
    public static string Location(string written) => written.Replace('^', ' ');

    /// <summary>
    /// A spreadsheet takes a date of eight digits for a number, and may save it as 20250810.0 or 20,250,810.
    /// </summary>
    public static string? Date(string? written) =>
        written switch
        {
            [.. var digits, '.' or ',', '0'] => digits,
            [_, _, var mark, _, _, _, var again, _, _, _] when mark == again && !char.IsAsciiDigit(mark) =>
                string.Concat(written.Split(mark)),
            _ => written,
        };

    /// <summary>Tag codes have six digits or more, so one of five has lost its leading zero in a spreadsheet.</summary>
    public static string TagCode(string written) =>
        written.Length == 5 && written.All(char.IsAsciiDigit) ? "0" + written : written;
}
