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

    /// <summary>The fisheries 10 to 19.</summary>
    public static IEnumerable<int> TrollFisheries => Enumerable.Range(10, 10);

    public static bool IsEscapement(int? fishery) => fishery is >= 50 and <= 59;

    /// <summary>Tag codes have six digits or more, so one of five has lost its leading zero in a spreadsheet.</summary>
    public static string TagCode(string written) =>
        written.Length == 5 && written.All(char.IsAsciiDigit) ? "0" + written : written;
}
