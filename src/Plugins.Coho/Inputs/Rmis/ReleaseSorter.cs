using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs.Rmis;

/// <summary>A row of the table <c>release_records</c>.</summary>
/// <param name="Record">Its place in the file's data, from 1.</param>
internal sealed record SortedRelease(int Record, string TagCode, int Cohort, string Fate, bool Used, double Tagged);

/// <summary>Puts each release in a cohort, or says why not.</summary>
internal sealed class ReleaseSorter(RmisSettings settings)
{
    private const string Released = "released";

    private readonly List<string> wantedCodes = [.. settings.TagCodes.Select(RmisCodes.TagCode)];

    public List<SortedRelease> Sort(IReadOnlyList<TagReleaseRow> rows)
    {
        var releases = rows.Select(SortOne).ToList();

        var repeats = releases.GroupBy(release => release.TagCode).SelectMany(same => same.Skip(1));
        var faults = new RowFaults("releases");
        foreach (var repeat in repeats)
            faults.Add(repeat.Record - 1, ReleasedTwice(repeat));
        faults.ThrowIfAny();

        var unknownCodes = wantedCodes.Except(releases.Select(release => release.TagCode));
        InputException.ThrowIfAny(unknownCodes.Select(NeverReleased));
        return releases;
    }

    private SortedRelease SortOne(TagReleaseRow row, int index)
    {
        var code = RmisCodes.TagCode(row.TagCodeOrReleaseId);
        var tagged = (row.FirstMarkCount ?? 0) + (row.SecondMarkCount ?? 0);
        var fate = FateOf(code, tagged);
        return new SortedRelease(index + 1, code, row.BroodYear + settings.Age, fate, Used: fate == Released, tagged);
    }

    private string FateOf(string code, double tagged)
    {
        if (tagged == 0 || code.StartsWith(RmisCodes.UntaggedPrefix))
            return "untagged";
        if (wantedCodes.Count > 0 && !wantedCodes.Contains(code))
            return "other_tag_code";
        return Released;
    }

    private static RowFault ReleasedTwice(SortedRelease release) =>
        new(
            "repeated",
            "tag_code_or_release_id",
            $"{Words.Quote(release.TagCode)} is released twice, so its recoveries cannot be assigned.",
            "Keep one record."
        );

    private static InputProblem NeverReleased(string code) =>
        new(Place.InSetting("tag_codes"), $"the releases have no code {Words.Quote(code)}. Correct it, or remove it.");
}
