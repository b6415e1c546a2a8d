using Pipeline.Engine.Storage;
using Pipeline.Sdk.External;

namespace Pipeline.Engine.External.Scripts;

/// <summary>
/// The fresh folder in which a script runs, among the system's temporary files. It is removed after use.
/// </summary>
internal sealed class ScriptFolder : IDisposable
{
    /// <summary>Links are not followed, because they may lead anywhere.</summary>
    private static readonly EnumerationOptions AllFiles = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.ReparsePoint,
    };

    /// <summary>Holds the script's folder, and beside it our own files, which the script need not see.</summary>
    private readonly string outer = Directory.CreateTempSubdirectory("pipeline-script-").FullName;
    private readonly HashSet<string> givenPlaces;

    /// <param name="files">By their places within the folder.</param>
    public ScriptFolder(IReadOnlyDictionary<string, byte[]> files)
    {
        givenPlaces = [.. files.Keys];
        Directory.CreateDirectory(PathOf(ScriptLayout.InputsFolder));
        Directory.CreateDirectory(PathOf(ScriptLayout.OutputsFolder));
        foreach (var (place, content) in files)
            Write(PathOf(place), content);
    }

    public string Root => Path.Combine(outer, "work");

    /// <summary>The file in which the interpreter's hook notes packages and warnings.</summary>
    public string NotesPath => Path.Combine(outer, "notes.txt");

    public string PathOf(string place) => Path.GetFullPath(place, Root);

    /// <summary>Writes a language's hook, and gives its path.</summary>
    public string AddHook(Language language)
    {
        using var hook = typeof(ScriptFolder).Assembly.GetManifestResourceStream(language.Hook)!;
        var path = Path.Combine(outer, language.Hook);
        using var file = Disk.Create(path);
        hook.CopyTo(file);
        return path;
    }

    /// <summary>The files that the script has made, by their places, in order.</summary>
    public SortedDictionary<string, FileInfo> NewFiles()
    {
        var files = new SortedDictionary<string, FileInfo>(StringComparer.Ordinal);
        foreach (var file in FilesWithin(Root))
        {
            var place = Path.GetRelativePath(Root, file.FullName).Replace(Path.DirectorySeparatorChar, '/');
            if (!givenPlaces.Contains(place))
                files[place] = file;
        }

        return files;
    }

    /// <summary>The size of all that is in outputs/.</summary>
    public long OutputBytes()
    {
        try
        {
            return FilesWithin(PathOf(ScriptLayout.OutputsFolder)).Sum(file => file.Length);
        }
        catch (IOException)
        {
            // The script has just removed a file. The next look will do.
            return 0;
        }
    }

    public void Dispose() => Disk.TryDeleteFolder(outer);

    private static IEnumerable<FileInfo> FilesWithin(string folder) =>
        Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles("*", AllFiles) : [];

    /// <summary>Any file may be a program that the script starts, and the store keeps no permissions.</summary>
    private static void Write(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        Disk.Write(path, content);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }
}
