using System.Text;

#pragma warning disable RS0030 // The calls that are banned elsewhere are made here.

namespace Pipeline.Engine.Storage;

/// <summary>
/// Opens, moves, replaces and deletes files that other programs may have open, which Windows refuses to do. Each call
/// waits with <see cref="Patience"/>, and then throws a <see cref="FileHeldException"/>.
/// </summary>
internal static class Disk
{
    /// <summary>Excel keeps a file open for writing while it shows it, and our reading must hinder nobody.</summary>
    private const FileShare WithAll = FileShare.ReadWrite | FileShare.Delete;

    /// <summary>ERROR_ALREADY_EXISTS.</summary>
    private const int ExistsOnWindows = unchecked((int)0x800700B7);

    public static FileStream OpenRead(string path) => Patience.Usual.Outlast(path, () => OpenShared(path));

    public static byte[] ReadBytes(string path) => Patience.Usual.Outlast(path, () => ReadShared(path));

    public static string ReadText(string path)
    {
        using var reader = new StreamReader(OpenRead(path), Encoding.UTF8);
        return reader.ReadToEnd();
    }

    public static IEnumerable<string> ReadLines(string path)
    {
        using var reader = new StreamReader(OpenRead(path), Encoding.UTF8);
        for (var line = reader.ReadLine(); line is not null; line = reader.ReadLine())
            yield return line;
    }

    /// <summary>Makes a file that does not exist yet, and so cannot be held. Writes are not buffered.</summary>
    /// <param name="isSecret">Whether only its owner may read it. On Windows it has its folder's permissions.</param>
    public static FileStream Create(string path, bool isSecret = false)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.None,
            BufferSize = 0,
        };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(path, options);
    }

    /// <summary>Writes a file outside the store. One that has this content already is left alone.</summary>
    public static void Write(string path, byte[] content)
    {
        if (!File.Exists(path) || !ReadBytes(path).AsSpan().SequenceEqual(content))
            Patience.Usual.Outlast(path, () => File.WriteAllBytes(path, content));
    }

    /// <summary>Renames a file over any that is there. The source may remain if the two are equal.</summary>
    public static void Replace(string source, string target, Patience patience)
    {
        if (OperatingSystem.IsWindows())
            patience.Outlast(target, () => ReplaceUnlessEqual(source, target));
        else
            File.Move(source, target, overwrite: true);
    }

    /// <summary>Renames a file to a name that is free.</summary>
    public static void Move(string source, string target) =>
        Patience.Usual.Outlast(source, () => File.Move(source, target));

    /// <summary>Renames a folder to a name that is free. Any open file within it holds the whole folder.</summary>
    public static void MoveFolder(string source, string target, Patience patience) =>
        patience.Outlast(source, () => Directory.Move(source, target));

    /// <summary>Deletes a file if it can. True if the file is gone, or never existed.</summary>
    public static bool TryDelete(string path) => TryRemove(path, () => File.Delete(path));

    /// <summary>Deletes as much of a folder as it can. True if the folder is gone, or never existed.</summary>
    public static bool TryDeleteFolder(string path) => TryRemove(path, () => Directory.Delete(path, recursive: true));

    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, WithAll);

    private static byte[] ReadShared(string path)
    {
        using var stream = OpenShared(path);
        if (stream.Length > Array.MaxLength)
            throw new IOException($"The file '{path}' is too large to be one of ours.");

        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }

    /// <summary>
    /// Stages side by side often write the same object. Replacing it would fail while one of them reads it, and could
    /// make that reading fail, so the first copy stays.
    /// </summary>
    private static void ReplaceUnlessEqual(string source, string target)
    {
        try
        {
            File.Move(source, target);
        }
        catch (IOException fault) when (fault.HResult == ExistsOnWindows)
        {
            if (!ReadShared(source).AsSpan().SequenceEqual(ReadShared(target)))
                File.Move(source, target, overwrite: true);
        }
    }

    private static bool TryRemove(string path, Action remove)
    {
        try
        {
            Patience.Brief.Outlast(path, remove);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or FileHeldException)
        {
            return !Path.Exists(path);
        }
    }
}
