using Pipeline.Engine.Storage;

namespace Pipeline.Host.Plugins;

/// <summary>
/// A ReadyToRun build adds machine code to each assembly, which changes its hash but not what it does. So that build
/// lists the hash of each file that it made beside the original's. A file that is altered afterwards, in any byte, is
/// no longer on the list. The module's version id would not do instead, because it survives such an edit.
/// </summary>
internal static class Precompiled
{
    /// <summary>Host.csproj writes it. A line has a file's hash, its original's hash and its name.</summary>
    private const string ListFile = "precompiled.txt";

    private static readonly Dictionary<string, string> Originals = ReadList();

    /// <summary>The hash of the assembly that a file was precompiled from, or else the file's own.</summary>
    public static string OriginalOf(string fileHash) => Originals.GetValueOrDefault(fileHash, fileHash);

    private static Dictionary<string, string> ReadList()
    {
        var originals = new Dictionary<string, string>();
        var path = Path.Combine(AppContext.BaseDirectory, ListFile);
        if (!File.Exists(path))
            return originals;

        foreach (var line in Disk.ReadLines(path))
        {
            if (line.ToLowerInvariant().Split(' ') is [var precompiled, var original, ..])
                originals[precompiled] = original;
        }

        return originals;
    }
}
