using Pipeline.Engine.External;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.External;

namespace Pipeline.Engine.Planning;

/// <summary>Where planning gets the files that settings name.</summary>
internal interface IInputFiles
{
    /// <exception cref="IOException">The file cannot be used. The message tells the user why.</exception>
    LoadedFile Open(string stageId, string setting, YamlScalar path);

    /// <summary>
    /// The copy of a URL's file or a query's rows, or null if there is none yet. This fetches nothing.
    /// </summary>
    LoadedFile? CopyOf(string stageId, RemoteSource source);
}

/// <summary>The user's own files. Each is read once, however many settings name it.</summary>
internal sealed class InputFiles : IInputFiles
{
    private readonly Dictionary<string, LoadedFile> filesByFullPath = [];
    private readonly Dictionary<string, LoadedFile> copiesByRequest = [];

    public static bool IsUrl(string path) =>
        path.Contains("://", StringComparison.Ordinal) && Http.UrlIn(path) is not null;

    public void Add(RemoteSource source, LoadedFile copy) => copiesByRequest.Add(Hashes.Of(source.Request), copy);

    public LoadedFile? CopyOf(string stageId, RemoteSource source) =>
        copiesByRequest.GetValueOrDefault(Hashes.Of(source.Request));

    public LoadedFile Open(string stageId, string setting, YamlScalar path)
    {
        if (IsUrl(path.Text))
            throw new IOException("this is a URL, and not a file's path. 'ingest' takes one in its setting 'url'.");

        // A pipeline written on Windows must run elsewhere too.
        var portablePath = path.Text.Replace('\\', '/');
        var fullPath = Path.GetFullPath(portablePath, path.At.Source.Folder);
        if (!filesByFullPath.TryGetValue(fullPath, out var file))
        {
            file = LoadedFile.Read(fullPath, Planner.MostInputBytes);
            filesByFullPath.Add(fullPath, file);
        }

        return file;
    }
}
