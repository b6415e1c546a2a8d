using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Formats;

namespace Pipeline.Engine.Audit;

/// <param name="Manifest">Null if the manifest itself cannot be trusted.</param>
internal sealed record Verification(
    string RunId,
    Manifest? Manifest,
    int FilesChecked,
    IReadOnlyList<Problem> Problems
);

/// <summary>Checks a run's files against its manifest, and the manifest against itself.</summary>
internal sealed class Verifier
{
    private readonly Store store;
    private readonly List<Problem> problems = [];
    private readonly HashSet<string> checkedFiles = [];

    private Verifier(Store store) => this.store = store;

    public static Verification Verify(Store store, string runId)
    {
        try
        {
            var manifest = new RunHistory(store).Read(runId);
            var verifier = new Verifier(store);
            verifier.Check(manifest, runId);
            return new Verification(runId, manifest, verifier.checkedFiles.Count + 1, verifier.problems);
        }
        catch (PipelineException fault) when (fault.ExitCode == ExitCode.CheckFailed)
        {
            return new Verification(runId, null, 1, fault.Problems);
        }
    }

    /// <summary>The manifest of a run that has ended and is intact.</summary>
    public static Manifest Intact(Store store, string runId) =>
        Verify(store, runId) switch
        {
            { Problems.Count: > 0 } damaged => throw new PipelineException(damaged.Problems, ExitCode.CheckFailed),
            { Manifest.Status: RunStatus.Running } => throw new PipelineException(
                runId,
                "this run is still going. Wait for it to end."
            ),
            var whole => whole.Manifest!,
        };

    private void Check(Manifest manifest, string runId)
    {
        var manifestPath = store.ManifestPath(runId);
        if (manifest.RunId != runId)
            Report(manifestPath, $"this is the manifest of another run, {manifest.RunId}. Give its folder that name.");
        if (manifest.ResultHash is { } stated && stated != Manifest.ResultHashOf(manifest.Stages))
            Report(manifestPath, "its result_hash does not follow from its tables' hashes, so it has been altered.");

        CheckFile(
            store.ObjectPath(manifest.Pipeline.Sha256),
            manifest.Pipeline.Sha256,
            $"the stored pipeline file {manifest.Pipeline.File}"
        );
        foreach (var input in manifest.Inputs)
            CheckFile(store.ObjectPath(input.Sha256), input.Sha256, $"the stored input {input.Path}");

        var folder = store.RunFolder(runId);
        foreach (var file in manifest.Files)
        {
            if (StoredNames.IsInside(file.Path))
                CheckFile(Path.GetFullPath(file.Path, folder), file.Sha256, file.What);
            else
                Report(folder, $"the manifest puts {file.What} outside the run's folder, so it has been altered.");
        }

        foreach (var stage in manifest.Stages)
        {
            foreach (var artifact in stage.Artifacts)
                CheckStoredTable($"{stage.Id}.{artifact.Table}", artifact);
        }

        // A killed or interrupted run may have placed tables that it never recorded.
        if (manifest.Status is RunStatus.Succeeded)
        {
            foreach (
                var stray in Directory
                    .EnumerateFiles(folder, "*.parquet", SearchOption.AllDirectories)
                    .Where(file => !checkedFiles.Contains(file))
            )
                Report(stray, "the run did not write this table. Move it out of the run's folder.");
        }
    }

    private void CheckStoredTable(string name, ArtifactRecord artifact)
    {
        var stored = store.ObjectPath(artifact.Sha256);
        if (
            CheckFile(stored, artifact.Sha256, $"the stored copy of {artifact.Path}")
            && ContentHash(artifact) != artifact.ContentHash
        )
            Report(stored, $"the values of {name} do not match their content hash, so the manifest has been altered.");
    }

    private string? ContentHash(ArtifactRecord artifact)
    {
        try
        {
            return Hashes.Of(store.ReadTable(artifact.Sha256));
        }
        catch (TableFormatException)
        {
            return null;
        }
    }

    private bool CheckFile(string path, string sha256, string what)
    {
        var actual = File.Exists(path) ? Hashes.OfFile(path) : null;
        if (checkedFiles.Add(path) && actual != sha256)
            Report(
                path,
                $"{what} {(actual is null ? "is missing" : "has been altered")}. Restore it from a copy, or run the pipeline again."
            );
        return actual == sha256;
    }

    private void Report(string path, string message) => problems.Add(new Problem(LoadedFile.Show(path), message));
}
