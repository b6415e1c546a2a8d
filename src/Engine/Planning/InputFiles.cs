using Pipeline.Engine.Yaml;

namespace Pipeline.Engine.Planning;

/// <summary>Where planning gets the files that settings name.</summary>
internal interface IInputFiles
{
    /// <exception cref="IOException">The file cannot be used. The message tells the user why.</exception>
    LoadedFile Open(string stageId, string setting, YamlScalar path);
}

/// <summary>The user's own files. Each is read once, however many settings name it.</summary>
internal sealed class InputFiles : IInputFiles
{
    private readonly Dictionary<string, LoadedFile> filesByFullPath = [];

    public LoadedFile Open(string stageId, string setting, YamlScalar path)
    {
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
