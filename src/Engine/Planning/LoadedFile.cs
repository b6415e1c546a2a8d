using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>A user's file, read once. What is hashed, stored and used are these same bytes.</summary>
internal sealed record LoadedFile(string FullPath, byte[] Content)
{
    public string Sha256 { get; } = Hashes.Of(Content);

    public string Shown => Show(FullPath);

    /// <summary>The shorter of a path's absolute form and its form from the working folder.</summary>
    public static string Show(string fullPath)
    {
        // A manifest from another system has paths that mean nothing here.
        var relative = !Path.IsPathFullyQualified(fullPath)
            ? fullPath
            : Path.GetRelativePath(Environment.CurrentDirectory, fullPath);
        return relative.Length < fullPath.Length ? relative : fullPath;
    }

    /// <summary>A file that the command line names.</summary>
    public static LoadedFile Named(string path, int mostBytes)
    {
        try
        {
            return Read(Path.GetFullPath(path), mostBytes);
        }
        catch (Exception fault) when (fault is IOException or ArgumentException)
        {
            throw new PipelineException(path, fault.Message);
        }
    }

    /// <exception cref="IOException">Its message says, to the user, why the file cannot be used.</exception>
    public static LoadedFile Read(string fullPath, int mostBytes)
    {
        if (Directory.Exists(fullPath))
            throw new IOException($"'{Show(fullPath)}' is a folder. Name a file in it.");
        if (!File.Exists(fullPath))
            throw new IOException($"there is no file '{Show(fullPath)}'. {Neighbours(fullPath)}");

        try
        {
            // Excel keeps a file open for writing while it shows it.
            using var stream = new FileStream(
                fullPath,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            if (stream.CanSeek && stream.Length <= mostBytes)
            {
                var content = new byte[stream.Length];
                stream.ReadExactly(content);
                return new LoadedFile(fullPath, content);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"'{Show(fullPath)}' cannot be read ({fault.Message}). Check its permissions, and close any program that is writing it.",
                fault
            );
        }

        throw new IOException(
            $"'{Show(fullPath)}' must be an ordinary file of at most {Words.Count(mostBytes)} bytes. Make it smaller."
        );
    }

    private static string Neighbours(string fullPath)
    {
        var folder = Path.GetDirectoryName(fullPath);
        if (!Directory.Exists(folder))
            return "Its folder does not exist either. Correct the path.";

        var alike = Directory
            .EnumerateFiles(folder, "*" + Path.GetExtension(fullPath), new EnumerationOptions())
            .Take(1000)
            .Select(file => Path.GetFileName(file))
            .Order(StringComparer.Ordinal)
            .ToList();
        return alike.Count == 0 ? "Correct the path." : Words.Suggest(Path.GetFileName(fullPath), alike);
    }
}
