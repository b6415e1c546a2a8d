using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Audit;

/// <summary>A part that a file played in a run.</summary>
/// <param name="Role">"made" or "used".</param>
/// <param name="As">What the file was to the run, such as "the report".</param>
internal sealed record FileUse(string RunId, string Pipeline, string Role, string As)
{
    /// <summary>Every run that made or used these very bytes, whatever the file is called now.</summary>
    public static List<FileUse> Find(Store store, string sha256)
    {
        var uses = new List<FileUse>();
        var history = new RunHistory(store);
        foreach (var runId in history.Ids)
        {
            var run = history.TryRead(runId);
            if (run is null)
                continue;

            foreach (var what in UsedAs(run, sha256))
                uses.Add(new FileUse(runId, run.Pipeline.Name, "used", what));
            foreach (var what in MadeAs(run, sha256, store.ManifestPath(runId)))
                uses.Add(new FileUse(runId, run.Pipeline.Name, "made", what));
        }

        return uses;
    }

    private static IEnumerable<string> UsedAs(Manifest run, string sha256)
    {
        foreach (var input in run.Inputs.Where(input => input.Sha256 == sha256))
            yield return $"the input of {input.Stage}, at {input.Path}";
        if (run.Pipeline.Sha256 == sha256)
            yield return $"the pipeline, at {run.Pipeline.File}";
    }

    private static IEnumerable<string> MadeAs(Manifest run, string sha256, string manifestPath)
    {
        foreach (var file in run.Files.Where(file => file.Sha256 == sha256))
            yield return file.What;
        if (Hashes.OfFile(manifestPath) == sha256)
            yield return "the manifest";
    }
}
