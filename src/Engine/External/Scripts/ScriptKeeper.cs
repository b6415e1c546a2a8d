using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.External;

namespace Pipeline.Engine.External.Scripts;

/// <summary>Puts what a script left, other than its tables, in the store and in the run's folder.</summary>
internal sealed class ScriptKeeper(StoreWriter writer)
{
    /// <summary>A stage's result, with its script's log, packages, pictures and warnings.</summary>
    /// <param name="keep">Keeps a file with the result's others, and returns its hash.</param>
    public static StageResult AddTo(StageResult result, ScriptRun run, Func<byte[], string> keep)
    {
        var pictures = run.Pictures.Select(picture => new StoredFigure(
            picture.File,
            picture.Caption,
            keep(picture.Content)
        )
        {
            IsPicture = true,
        });
        return result with
        {
            Figures = [.. pictures, .. result.Figures],
            Findings = [.. run.Findings, .. result.Findings],
            Script = new StoredScript(run.Packages, keep(run.Log)),
        };
    }

    /// <summary>
    /// Keeps the log of a script whose stage failed. The run also gets the folder as the script found it, so that the
    /// user can step through the script there.
    /// </summary>
    public StageOutcome WithEvidence(StageOutcome failed, ScriptRun run)
    {
        var stage = failed.Stage;
        var stored = new StoredScript(run.Packages, Hashes.Of(run.Log));
        writer.PutObject(stored.LogSha256, run.Log);
        if (!writer.KeepsRun)
            return failed with { FailedScript = stored };

        writer.PutInRun(ManifestBuilder.LogPath(stage), run.Log);
        var folder = $"{StoredNames.Folder(stage.Id)}/work";
        foreach (var (place, content) in run.StartingFiles)
            writer.PutInRun($"{folder}/{place}", content);
        writer.PutInRun($"{folder}/{ScriptLayout.OutputsFolder}/.keep", []);

        var whereToLook =
            $"The run's {ManifestBuilder.LogPath(stage)} has the whole log. "
            + $"To step through the script, open it with the run's {folder} as the working folder.";
        return failed with { FailedScript = stored, Errors = [.. failed.Errors, whereToLook] };
    }

    /// <summary>
    /// Copies to the run's folder the log that a job on a cluster stored. False if that is not there.
    /// </summary>
    public bool TryPublishLog(PlannedStage stage, StoredScript script)
    {
        var log = writer.Store.ReadObject(script.LogSha256);
        if (log is not null)
            writer.PutInRun(ManifestBuilder.LogPath(stage), log);
        return log is not null;
    }
}
