using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Manifests;

/// <summary>
/// Finds the commit that is checked out around a file. It reads git's files itself, because git may not be installed,
/// and running it would run whatever programs that repository's configuration names.
/// </summary>
internal static class GitCommit
{
    // A commit's id is a hash of either kind, in hexadecimal.
    private const int Sha1Digits = 40;
    private const int Sha256Digits = 64;

    /// <summary>The commit's id, or null if the file is in no repository that can be read.</summary>
    public static string? Around(string file)
    {
        try
        {
            var gitFolder = FindGitFolder(file);
            var commit = gitFolder is null ? null : ReadHead(gitFolder);
            return IsCommitId(commit) ? commit : null;
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or FileHeldException or ArgumentException)
        {
            // The commit is only a convenience. The hashes of the pipeline and its inputs are the record.
            return null;
        }
    }

    private static string? FindGitFolder(string file)
    {
        for (var folder = Path.GetDirectoryName(file); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            var dotGit = Path.Combine(folder, ".git");
            if (Directory.Exists(dotGit))
                return dotGit;

            // In a worktree or a submodule, .git is a file that says where the folder is.
            var linked = After("gitdir: ", FirstLine(dotGit));
            if (linked is not null)
                return Path.GetFullPath(linked, folder);
        }

        return null;
    }

    /// <summary>HEAD holds either a commit's id or the name of a branch.</summary>
    private static string? ReadHead(string gitFolder)
    {
        var head = FirstLine(Path.Combine(gitFolder, "HEAD"));
        var branch = After("ref: ", head);
        if (branch is null)
            return head;

        // Worktrees share their branches, which are kept in the folder that 'commondir' names.
        var commonFolder = Path.GetFullPath(FirstLine(Path.Combine(gitFolder, "commondir")) ?? ".", gitFolder);
        return FirstLine(Path.Combine(commonFolder, branch)) ?? ReadPackedBranch(commonFolder, branch);
    }

    /// <summary>A branch with no file of its own is a line of 'packed-refs': its commit, a space, its name.</summary>
    private static string? ReadPackedBranch(string commonFolder, string branch)
    {
        var path = Path.Combine(commonFolder, "packed-refs");
        if (!File.Exists(path))
            return null;

        foreach (var line in Disk.ReadLines(path))
        {
            if (line.EndsWith($" {branch}", StringComparison.Ordinal))
                return line[..line.IndexOf(' ')];
        }

        return null;
    }

    private static bool IsCommitId(string? text) =>
        text is { Length: Sha1Digits or Sha256Digits } && text.All(char.IsAsciiHexDigit);

    private static string? FirstLine(string path) =>
        File.Exists(path) ? Disk.ReadLines(path).FirstOrDefault()?.Trim() : null;

    /// <summary>The rest of a line that starts with the prefix, or else null.</summary>
    private static string? After(string prefix, string? line) =>
        line is not null && line.StartsWith(prefix, StringComparison.Ordinal) ? line[prefix.Length..] : null;
}
