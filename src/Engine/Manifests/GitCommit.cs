namespace Pipeline.Engine.Manifests;

/// <summary>
/// Finds the commit checked out around a file. It reads git's files itself, because git may not be installed, and
/// running it would run whatever programs that repository's configuration names.
/// </summary>
internal static class GitCommit
{
    public static string? Around(string file)
    {
        try
        {
            for (var folder = Path.GetDirectoryName(file); folder is not null; folder = Path.GetDirectoryName(folder))
            {
                var git = Path.Combine(folder, ".git");
                if (Directory.Exists(git))
                    return Head(git);
                if (Line(git)?.Split(": ", 2) is ["gitdir", var linked])
                    return Head(Path.GetFullPath(linked, folder));
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The commit is a convenience. The hashes of the pipeline and its inputs are the record.
        }

        return null;
    }

    private static string? Head(string git)
    {
        var head = Line(Path.Combine(git, "HEAD"));
        if (head?.Split(": ", 2) is ["ref", var branch])
        {
            var common = Path.GetFullPath(Line(Path.Combine(git, "commondir")) ?? ".", git);
            var packed = Path.Combine(common, "packed-refs");
            head = Line(Path.Combine(common, branch))
                ?? (
                    File.Exists(packed)
                        ? File.ReadLines(packed)
                            .FirstOrDefault(line => line.EndsWith($" {branch}", StringComparison.Ordinal))
                            ?.Split(' ')[0]
                        : null
                );
        }

        return head is { Length: 40 or 64 } && head.All(char.IsAsciiHexDigit) ? head : null;
    }

    private static string? Line(string path) =>
        File.Exists(path) ? File.ReadLines(path).FirstOrDefault()?.Trim() : null;
}
