using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Storage;

/// <summary>
/// The runs of a pipeline that <c>gc</c> must keep because no later one can stand in for them. A run that stopped at
/// <c>--until</c>, a trial with <c>--set</c> and a run whose answer failed each replace only their own kind.
/// </summary>
internal static class LastResults
{
    public static HashSet<string> IdsAmong(List<Manifest> newestFirst)
    {
        var whole = newestFirst.FindAll(run => run.Pipeline.Until is null);
        var asWritten = whole.FindAll(run => run.Pipeline.Overrides.Count == 0);
        var lastSuccess = whole.Find(Succeeded) ?? newestFirst.Find(Succeeded);
        List<Manifest?> kept = [lastSuccess, .. LastOfEachQuality(whole), .. LastOfEachQuality(asWritten)];
        return [.. kept.OfType<Manifest>().Select(run => run.RunId)];
    }

    /// <summary>A region in which one stream always fails its gate never succeeds, and still has results.</summary>
    private static Manifest?[] LastOfEachQuality(List<Manifest> newestFirst) =>
        [newestFirst.Find(HasResult), newestFirst.Find(Succeeded), newestFirst.Find(HasUsableAnswer)];

    private static bool HasResult(Manifest run) => run.ResultHash is not null;

    private static bool Succeeded(Manifest run) => run.Status == RunStatus.Succeeded;

    private static bool HasUsableAnswer(Manifest run) => HasResult(run) && run.Standing != Standing.Failed;
}
