using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Cluster;

/// <summary>
/// The folder, within a run's, through which the run and its jobs talk. Task T of the run's Nth array reads N-T.order,
/// and writes N-T.answer. Its log is named by Slurm's id for it.
/// </summary>
internal sealed class JobFolder(StoreWriter writer)
{
    /// <summary>No stage's name has a dot, so this is never a stage's folder.</summary>
    public string FullPath { get; } = Path.Combine(writer.Store.RunFolder(writer.RunId), "slurm.jobs");

    public string LogPath(string jobId) => Path.Combine(FullPath, $"{jobId}.log");

    /// <summary>Writes the order for one task of an array, and returns its path.</summary>
    public string WriteOrder(int arrayNumber, int task, JobOrder order)
    {
        var path = $"{OrderPrefix(arrayNumber)}{task}{Job.OrderExtension}";
        writer.Place(path, SealedJson.Seal(order, StoredJson.Default.JobOrder));
        return path;
    }

    /// <summary>
    /// The shell script that each task of an array runs. It writes its own log, because Slurm would read any '%' or
    /// '\' in a log's path as a pattern.
    /// </summary>
    /// <param name="command">What a node runs, before the order's path.</param>
    public string Script(IReadOnlyList<string> command, int arrayNumber)
    {
        const string arrayId = "\"$SLURM_ARRAY_JOB_ID\"";
        const string task = "\"$SLURM_ARRAY_TASK_ID\"";
        var program = string.Join(' ', command.Select(Quoted));
        var orderPath = $"{Quoted(OrderPrefix(arrayNumber))}{task}{Job.OrderExtension}";
        var logPath = $"{Quoted(FullPath)}/{arrayId}_{task}.log";
        return $"#!/bin/sh\nexec {program} {orderPath} >{logPath} 2>&1\n";
    }

    /// <summary>The paths of all the answers. Listing the folder also makes a network file system look again.</summary>
    public HashSet<string> ListAnswers() => [.. Directory.EnumerateFiles(FullPath, "*" + Job.AnswerExtension)];

    private string OrderPrefix(int arrayNumber) => Path.Combine(FullPath, $"{arrayNumber}-");

    /// <summary>A word in the form in which a POSIX shell takes it exactly as it is.</summary>
    private static string Quoted(string word) => "'" + word.Replace("'", @"'\''", StringComparison.Ordinal) + "'";
}
