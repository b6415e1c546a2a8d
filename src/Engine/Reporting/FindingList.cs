using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>A finding, with the id of the stage that made it.</summary>
internal sealed record StageFinding(string Stage, FindingRecord Finding);

/// <summary>A finding as it is listed, once for all the instances that had the same cause.</summary>
/// <param name="Finding">The first of them. It always has a place.</param>
/// <param name="Alike">The others, whose words differ from the first's.</param>
/// <param name="OtherInstances">How many more instances made those.</param>
internal sealed record ListedFinding(FindingRecord Finding, IReadOnlyList<FindingRecord> Alike, int OtherInstances)
{
    /// <summary>A sentence to follow the message. Null if nothing is folded under it.</summary>
    public string? Likewise => Alike.Count == 0 ? null : $"Likewise in {Words.Count(OtherInstances, "more instance")}.";
}

/// <summary>A run's findings for a reader: ranked by harm, with each cause given once.</summary>
/// <param name="Bearing">Those that bear on the stages asked about.</param>
/// <param name="Others">Those that concern only other stages.</param>
internal sealed record FindingList(IReadOnlyList<ListedFinding> Bearing, IReadOnlyList<ListedFinding> Others)
{
    /// <summary>When more instances than this find the same thing, the first stands for them all.</summary>
    private const int MostInstancesListed = 2;

    /// <summary>How many distinct warnings and failures bear on the stages asked about.</summary>
    public int Doubts => Bearing.Count(listed => listed.Finding.Severity != Severity.Note);

    /// <summary>Divides the findings by whether they bear on the run's answer.</summary>
    public static FindingList Of(Manifest manifest) => Of(manifest, manifest.Reported);

    public static FindingList Of(Manifest manifest, IReadOnlyList<StageRecord> answers)
    {
        // A stage bears on an answer by being behind it, or by being a check that found something against it.
        var reasons = answers.SelectMany(answer => answer.StandingReasons).ToList();
        var bearingIds = new Lineage(manifest).Of(answers).Select(stage => stage.Id).ToHashSet();
        bearingIds.UnionWith(reasons.Select(reason => reason.Stage));

        var bearing = manifest.Stages.Where(stage => bearingIds.Contains(stage.Id));
        var others = manifest.Stages.Where(stage => !bearingIds.Contains(stage.Id));
        var fatalCodes = reasons.Where(reason => reason.Standing == Standing.Failed).Select(reason => reason.Code);
        return new FindingList(
            Ranked(bearing.SelectMany(FindingsOf), [.. fatalCodes]),
            Ranked(others.SelectMany(FindingsOf), fatalCodes: [])
        );
    }

    /// <summary>Ranks findings that have no run to be judged in.</summary>
    public static List<ListedFinding> Ranked(IEnumerable<StageFinding> findings) => Ranked(findings, fatalCodes: []);

    /// <param name="fatalCodes">The codes of the findings that fail an answer, which lead their severity.</param>
    private static List<ListedFinding> Ranked(IEnumerable<StageFinding> findings, HashSet<string> fatalCodes) =>
        findings
            .GroupBy(found => found.Finding)
            .Select(same => new Wording(same.Key, [.. same.Select(found => found.Stage)]))
            .GroupBy(wording => wording.Cause)
            .SelectMany(cause => Fold([.. cause]))
            .OrderByDescending(listed => (int)listed.Finding.Severity)
            .ThenByDescending(listed => fatalCodes.Contains(listed.Finding.Code) ? 1 : 0)
            .ThenByDescending(listed => (int)listed.Finding.Harm)
            .ToList();

    private static IEnumerable<StageFinding> FindingsOf(StageRecord stage) =>
        stage.Findings.Select(finding => new StageFinding(stage.Id, finding));

    private static List<ListedFinding> Fold(List<Wording> cause)
    {
        var instances = cause.DistinctBy(wording => wording.StageIds[0]).Count();
        if (instances <= MostInstancesListed)
            return cause.ConvertAll(wording => new ListedFinding(wording.Placed, Alike: [], OtherInstances: 0));

        var first = cause[0];
        var others = cause[1..];
        var otherInstances = others.SelectMany(wording => wording.StageIds).Except(first.StageIds).Count();
        return [new ListedFinding(first.Placed, others.ConvertAll(wording => wording.Placed), otherInstances)];
    }

    /// <summary>One finding, and the stages that made it in the very same words.</summary>
    private sealed record Wording(FindingRecord Finding, List<string> StageIds)
    {
        /// <summary>Instances of one stage share a cause if their findings have one code and one remedy.</summary>
        public string Cause =>
            $"{StageRecord.NameIn(StageIds[0])} {Finding.Severity} {Finding.Harm} {Finding.Code} {Remedy}";

        /// <summary>The letters of a message's last sentence. A message of one sentence gives no remedy.</summary>
        private string Remedy
        {
            get
            {
                var lastSentence = Finding.Message.LastIndexOf(". ", StringComparison.Ordinal);
                return lastSentence < 0 ? "" : string.Concat(Finding.Message[lastSentence..].Where(char.IsLetter));
            }
        }

        /// <summary>A finding that has no place in a file is placed at the stages that made it.</summary>
        public FindingRecord Placed => Finding with { Place = Finding.Place ?? StagesInWords() };

        private string StagesInWords() =>
            StageIds.Count <= MostInstancesListed
                ? Words.List(StageIds)
                : $"{StageIds[0]} and {StageIds.Count - 1} more";
    }
}
