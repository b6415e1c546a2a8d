using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Formats;

namespace Pipeline.Engine.Audit;

/// <summary>What was found by checking a run. It is intact if there are no problems.</summary>
/// <param name="Manifest">Null if the manifest itself cannot be trusted.</param>
/// <param name="FilesChecked">The manifest counts as one.</param>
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
    private readonly string runId;
    private readonly Manifest manifest;
    private readonly List<Problem> problems = [];
    private readonly HashSet<string> checkedFiles = [];

    private Verifier(Store store, string runId, Manifest manifest)
    {
        this.store = store;
        this.runId = runId;
        this.manifest = manifest;
    }

    public static Verification Verify(Store store, string runId)
    {
        try
        {
            var manifest = new RunHistory(store).Read(runId);
            return new Verifier(store, runId, manifest).CheckAll();
        }
        catch (PipelineException fault) when (fault.ExitCode == ExitCode.CheckFailed)
        {
            return new Verification(runId, Manifest: null, FilesChecked: 1, fault.Problems);
        }
    }

    /// <summary>The manifest of a run that has ended and is intact.</summary>
    /// <exception cref="PipelineException">The run is damaged, or still going.</exception>
    public static Manifest Intact(Store store, string runId)
    {
        var verification = Verify(store, runId);
        if (verification.Problems.Count > 0)
            throw new PipelineException(verification.Problems, ExitCode.CheckFailed);

        var manifest = verification.Manifest!;
        if (manifest.Status == RunStatus.Running)
            throw new PipelineException(runId, "this run is still going. Wait for it to end.");
        return manifest;
    }

    private Verification CheckAll()
    {
        CheckManifest();
        CheckStoredInputs();
        CheckRunFolder();
        CheckStoredTables();

        // A killed or interrupted run may have placed tables that it never recorded.
        if (manifest.Status == RunStatus.Succeeded)
            CheckForStrayTables();

        return new Verification(runId, manifest, FilesChecked: checkedFiles.Count + 1, problems);
    }

    private void CheckManifest()
    {
        var path = store.ManifestPath(runId);
        if (manifest.RunId != runId)
            Report(path, $"this is the manifest of another run, {manifest.RunId}. Give its folder that name.");
        if (manifest.ResultHash is not null && manifest.ResultHash != Manifest.ResultHashOf(manifest.Stages))
            Report(path, "its result_hash does not follow from its tables' hashes, so it has been altered.");
    }

    private void CheckStoredInputs()
    {
        CheckObject(manifest.Pipeline.Sha256, $"the stored pipeline file {manifest.Pipeline.File}");
        foreach (var input in manifest.Inputs)
            CheckObject(input.Sha256, $"the stored input {input.Path}");
    }

    private void CheckRunFolder()
    {
        var folder = store.RunFolder(runId);
        foreach (var file in manifest.Files)
        {
            if (StoredNames.IsInside(file.Path))
                CheckFile(Path.GetFullPath(file.Path, folder), file.Sha256, file.What);
            else
                Report(folder, $"the manifest puts {file.What} outside the run's folder, so it has been altered.");
        }
    }

    private void CheckStoredTables()
    {
        foreach (var stage in manifest.Stages)
        {
            foreach (var artifact in stage.Artifacts)
                CheckStoredTable($"{stage.Id}.{artifact.Table}", artifact);
        }
    }

    private void CheckStoredTable(string name, ArtifactRecord artifact)
    {
        var isIntact = CheckObject(artifact.Sha256, $"the stored copy of {artifact.Path}");
        if (isIntact && ActualContentHash(artifact) != artifact.ContentHash)
        {
            Report(
                store.ObjectPath(artifact.Sha256),
                $"the values of {name} do not match their content hash, so the manifest has been altered."
            );
        }
    }

    /// <summary>Null if the file is not a table.</summary>
    private string? ActualContentHash(ArtifactRecord artifact)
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

    private void CheckForStrayTables()
    {
        var tables = Directory.EnumerateFiles(store.RunFolder(runId), "*.parquet", SearchOption.AllDirectories);
        foreach (var path in tables)
        {
            if (!checkedFiles.Contains(path))
                Report(path, "the run did not write this table. Move it out of the run's folder.");
        }
    }

    private bool CheckObject(string sha256, string what) => CheckFile(store.ObjectPath(sha256), sha256, what);

    /// <summary>Whether a file has the hash. One that several stages share is reported only once.</summary>
    private bool CheckFile(string path, string sha256, string what)
    {
        var actual = File.Exists(path) ? Hashes.OfFile(path) : null;
        var isFirstCheck = checkedFiles.Add(path);
        if (actual == sha256)
            return true;

        if (isFirstCheck)
        {
            var fault = actual is null ? "is missing" : "has been altered";
            Report(path, $"{what} {fault}. Restore it from a copy, or run the pipeline again.");
        }

        return false;
    }

    private void Report(string path, string message) => problems.Add(new Problem(LoadedFile.Show(path), message));
}
