using System.Runtime.Versioning;
using Microsoft.Win32;

namespace Pipeline.Engine.External.Scripts;

/// <summary>
/// Looks for installed programs. It never looks in the working folder, where anyone may have left one.
/// </summary>
internal static class Programs
{
    /// <summary>The full path of a program, or null if there is none.</summary>
    /// <param name="name">A bare name, which is sought on the PATH, or else a path.</param>
    /// <param name="folder">Where a relative path starts.</param>
    public static string? Find(string name, string folder)
    {
        var portable = name.Replace('\\', '/');
        if (portable.Contains('/', StringComparison.Ordinal))
            return Existing(Path.GetFullPath(Path.Combine(folder, portable)));

        var candidates = FoldersOnPath().Select(onPath => Existing(Path.Combine(onPath, name)));
        return candidates.FirstOrDefault(path => path is not null);
    }

    /// <summary>
    /// A language's interpreter on the PATH, or else where its installer puts it. Null if there is none.
    /// </summary>
    public static string? Usual(Language language)
    {
        var onPath = language.Commands.Select(command => Find(command, folder: ""));
        var found = onPath.FirstOrDefault(path => path is not null);
        if (found is not null || language != Language.R)
            return found;

        // R's installer for Windows does not add it to the PATH.
        return HomesOfR().Select(RscriptIn).FirstOrDefault(path => path is not null);
    }

    /// <summary>
    /// On Windows, R's bin\Rscript.exe only starts bin\x64\Rscript.exe, and does that through cmd.exe. This gives the
    /// second for the first, and any other program as it is.
    /// </summary>
    public static string WithoutFrontEnd(string path)
    {
        var name = Path.GetFileName(path);
        var behind = Path.Combine(Path.GetDirectoryName(path)!, "x64", name);
        return name.Equals("Rscript.exe", StringComparison.OrdinalIgnoreCase) && File.Exists(behind) ? behind : path;
    }

    /// <summary>The folders such as R-4.4.1 within one, the newest first.</summary>
    internal static IEnumerable<string> VersionsOfRIn(string folder)
    {
        var installed = Directory.Exists(folder) ? Directory.GetDirectories(folder, "R-*") : [];
        return installed.OrderByDescending(VersionOf);

        static Version? VersionOf(string home) =>
            Version.TryParse(Path.GetFileName(home)["R-".Length..], out var version) ? version : null;
    }

    /// <summary>
    /// Windows puts a python.exe in WindowsApps that may only open its store, so that folder is left out.
    /// </summary>
    private static IEnumerable<string> FoldersOnPath()
    {
        var entries = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var folders = entries.Select(entry => entry.Trim('"')).Where(Path.IsPathFullyQualified);
        return folders.Where(folder => Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)) != "WindowsApps");
    }

    private static string? Existing(string path)
    {
        if (OperatingSystem.IsWindows() && File.Exists(path + ".exe"))
            return path + ".exe";
        return File.Exists(path) ? path : null;
    }

    private static IEnumerable<string> HomesOfR()
    {
        if (Environment.GetEnvironmentVariable("R_HOME") is { Length: > 0 } home)
            yield return home;
        if (!OperatingSystem.IsWindows())
            yield break;

        foreach (var registered in RegisteredHomesOfR())
            yield return registered;

        var forThisUser = Path.Combine(FolderOf(Environment.SpecialFolder.LocalApplicationData), "Programs", "R");
        var forAllUsers = Path.Combine(FolderOf(Environment.SpecialFolder.ProgramFiles), "R");
        foreach (var installed in VersionsOfRIn(forThisUser).Concat(VersionsOfRIn(forAllUsers)))
            yield return installed;
    }

    /// <summary>The installer notes its folder for the user, or for the machine if an administrator ran it.</summary>
    [SupportedOSPlatform("windows")]
    private static IEnumerable<string> RegisteredHomesOfR()
    {
        string[] keys = [@"HKEY_CURRENT_USER\Software\R-core\R", @"HKEY_LOCAL_MACHINE\Software\R-core\R"];
        return keys.Select(key => Registry.GetValue(key, "InstallPath", defaultValue: null)).OfType<string>();
    }

    private static string FolderOf(Environment.SpecialFolder folder) => Environment.GetFolderPath(folder);

    private static string? RscriptIn(string home) =>
        Existing(Path.Combine(home, "bin", "x64", "Rscript")) ?? Existing(Path.Combine(home, "bin", "Rscript"));
}
