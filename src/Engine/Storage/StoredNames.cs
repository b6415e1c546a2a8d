namespace Pipeline.Engine.Storage;

/// <summary>Names that are safe as folders and files on every system, and cannot lead outside the store.</summary>
internal static class StoredNames
{
    private const int LongestName = 64;
    private const int LongestFolder = 100;

    /// <summary>Why a stage or a table cannot have this name, or null if it can.</summary>
    public static string? Fault(string name)
    {
        if (
            name.Length is 0 or > LongestName
            || !char.IsAsciiLetterOrDigit(name[0])
            || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-')
        )
            return $"Use up to {LongestName} letters, digits, '_' and '-', starting with a letter or a digit.";

        var isDevice =
            name.ToUpperInvariant()
            is "CON"
                or "PRN"
                or "AUX"
                or "NUL"
                or ['C', 'O', 'M', >= '0' and <= '9']
                or ['L', 'P', 'T', >= '0' and <= '9'];
        return isDevice ? "Windows keeps that name for a device. Choose another." : null;
    }

    /// <summary>Whether a relative path stays within its folder on every system.</summary>
    public static bool IsInside(string path) =>
        path.Split('/')
            .All(part =>
                part.Length > 0 && part[^1] is not ('.' or ' ') && !part.Any(c => c is '\\' or ':' || char.IsControl(c))
            );

    /// <summary>An instance's id, or if its labels hold awkward text, a plain form of it and a hash.</summary>
    public static string Folder(string stageId)
    {
        var plain = string.Concat(
            stageId.Select(c =>
                char.IsAsciiLetterOrDigit(c) || "_-.,=[]".Contains(c, StringComparison.Ordinal) ? c : '_'
            )
        );
        return plain == stageId && plain.Length <= LongestFolder
            ? plain
            : $"{plain[..Math.Min(plain.Length, LongestFolder - 13)]}~{Hashes.Of(stageId)[..12]}";
    }
}
