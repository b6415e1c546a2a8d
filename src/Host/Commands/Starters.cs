using System.Text.RegularExpressions;
using Pipeline.Engine;
using Pipeline.Engine.Storage;

namespace Pipeline.Host.Commands;

/// <summary>Finds and copies the starters, which are example pipelines with their data.</summary>
internal static partial class Starters
{
    private const string FolderName = "starters";
    private const string DataReadme = "data/README.md";

    /// <summary>The launcher names its own pipelines/ here, so that it works from any folder.</summary>
    public static string? LauncherFolder => Environment.GetEnvironmentVariable("PIPELINE_EXAMPLES");

    /// <summary>Each starter's pipeline file, by name. Of two with one name, the first found is kept.</summary>
    public static SortedDictionary<string, string> Find(string[] pluginFolders)
    {
        var starters = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var folder in Folders(pluginFolders).Where(Directory.Exists))
        {
            foreach (var path in Directory.EnumerateFiles(folder, "*.yaml"))
                starters.TryAdd(Path.GetFileNameWithoutExtension(path), path);
        }

        return starters;
    }

    /// <summary>Copies a starter and its data into a folder, and gives the files' paths within it.</summary>
    /// <exception cref="PipelineException">A file would be overwritten with other content.</exception>
    public static List<string> Copy(string pipelineFile, string targetFolder)
    {
        var sourceFolder = Path.GetDirectoryName(pipelineFile)!;
        List<string> files = [Path.GetFileName(pipelineFile), .. DataFiles(pipelineFile, sourceFolder)];

        // Every file is checked before any is written.
        foreach (var file in files)
            RefuseIfEdited(Path.Combine(sourceFolder, file), Path.Combine(targetFolder, file));
        foreach (var file in files)
            CopyContent(Path.Combine(sourceFolder, file), Path.Combine(targetFolder, file));
        return files;
    }

    /// <summary>The launcher's folder, the program's own, and one beside any plugin.</summary>
    private static IEnumerable<string> Folders(string[] pluginFolders)
    {
        if (LauncherFolder is not null)
            yield return LauncherFolder;
        yield return Path.Combine(AppContext.BaseDirectory, FolderName);

        foreach (var folder in pluginFolders.Where(Directory.Exists))
        {
            yield return Path.Combine(folder, FolderName);
            foreach (var subfolder in Directory.GetDirectories(folder))
                yield return Path.Combine(subfolder, FolderName);
        }
    }

    private static IEnumerable<string> DataFiles(string pipelineFile, string sourceFolder)
    {
        var named = DataPath().Matches(Disk.ReadText(pipelineFile)).Select(match => match.Value);
        return named.Append(DataReadme).Distinct().Where(file => File.Exists(Path.Combine(sourceFolder, file)));
    }

    /// <summary>A path under data/ that follows "file:", or any path under scripts/.</summary>
    [GeneratedRegex(@"(?<=file: *)data/[A-Za-z0-9_/-]+\.[a-z]+|\bscripts/[A-Za-z0-9_/-]+\.[A-Za-z]+")]
    private static partial Regex DataPath();

    private static void RefuseIfEdited(string source, string target)
    {
        if (File.Exists(target) && Hashes.OfFile(target) != Hashes.OfFile(source))
        {
            throw new PipelineException(
                target,
                "this exists already and differs from the starter's, so nothing was written. Choose another folder."
            );
        }
    }

    /// <summary>Unlike File.Copy, this does not pass on the permissions of an installed, read-only file.</summary>
    private static void CopyContent(string source, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!);
        Disk.Write(target, Disk.ReadBytes(source));
    }
}
