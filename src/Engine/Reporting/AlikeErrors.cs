using System.Text;
using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>
/// Keeps one mistake from being stated once for each of a hundred groups. The errors of the first few instances that
/// fail in one way are let through, and the rest are counted.
/// </summary>
internal sealed class AlikeErrors
{
    private const int MostInstancesShown = 2;

    private readonly OrderedDictionary<string, Cause> causes = [];

    /// <summary>One for each way of failing that had more instances than were shown.</summary>
    public IEnumerable<Problem> Summaries =>
        causes.Values.Where(cause => cause.Instances > MostInstancesShown).Select(Summary);

    /// <summary>Counts a failed instance, and says whether its errors should be shown.</summary>
    /// <param name="labels">The instance's labels, such as its stream and species.</param>
    public bool Admit(string id, IEnumerable<string> labels, string firstError)
    {
        var stageName = StageRecord.NameIn(id);
        var key = $"{stageName} {WithoutParticulars(firstError, labels)}";
        if (!causes.TryGetValue(key, out var cause))
        {
            cause = new Cause(stageName, id);
            causes.Add(key, cause);
        }

        cause.Instances++;
        return cause.Instances <= MostInstancesShown;
    }

    private static Problem Summary(Cause cause)
    {
        var others = Words.Count(cause.Instances - MostInstancesShown, "more instance");
        return new Problem($"stage '{cause.StageName}'", $"{others} failed in the same way as '{cause.FirstId}'.");
    }

    /// <summary>The words of an error without its labels and numbers, which is what such instances share.</summary>
    private static string WithoutParticulars(string error, IEnumerable<string> labels)
    {
        foreach (var label in labels.Where(label => label.Length > 0).OrderByDescending(label => label.Length))
            error = error.Replace(label, "", StringComparison.Ordinal);

        var letters = new StringBuilder();
        foreach (var character in error)
        {
            // Leaving out every 's' makes "1 count" and "2 counts" alike.
            if (char.IsLetter(character) && character != 's')
                letters.Append(character);
        }

        return letters.ToString();
    }

    /// <summary>One way in which a stage's instances failed.</summary>
    private sealed record Cause(string StageName, string FirstId)
    {
        public int Instances { get; set; }
    }
}
