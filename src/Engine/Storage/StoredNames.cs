namespace Pipeline.Engine.Storage;

/// <summary>Names that are safe as folders and files on every system, and cannot lead outside the store.</summary>
internal static class StoredNames
{
    private const int LongestName = 64;
    private const int LongestFolder = 100;

    /// <summary>How many digits of an id's hash keep apart the folders whose names had to be altered.</summary>
    private const int HashDigits = 12;

    /// <summary>Why a stage, table or figure cannot have this name, or null if it can.</summary>
    public static string? Fault(string name)
    {
        if (!IsPlainName(name))
            return $"Use up to {LongestName} letters, digits, '_' and '-', starting with a letter or a digit.";
        if (IsWindowsDevice(name))
            return "Windows keeps that name for a device. Choose another.";
        return null;
    }

    /// <summary>Whether a relative path stays within its folder on every system.</summary>
    public static bool IsInside(string path) => path.Split('/').All(IsSafePathPart);

    /// <summary>
    /// The name of an instance's folder. It is the id itself, unless that is long or its labels hold awkward text.
    /// Then it is a plain form of the id, followed by a hash.
    /// </summary>
    public static string Folder(string stageId)
    {
        var plain = WithSafeCharacters(stageId);
        if (plain == stageId && plain.Length <= LongestFolder)
            return plain;

        var suffix = "~" + Hashes.Of(stageId)[..HashDigits];
        var keptLength = Math.Min(plain.Length, LongestFolder - suffix.Length);
        return plain[..keptLength] + suffix;
    }

    private static bool IsPlainName(string name) =>
        name.Length is > 0 and <= LongestName
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-');

    private static bool IsWindowsDevice(string name)
    {
        // A serial or parallel port, such as COM1, is named by a word and one digit.
        var upper = name.ToUpperInvariant();
        var isPort = char.IsAsciiDigit(upper[^1]) && upper[..^1] is "COM" or "LPT";
        return isPort || upper is "CON" or "PRN" or "AUX" or "NUL";
    }

    /// <summary>Windows drops a last dot or space. Refusing those also refuses "." and "..".</summary>
    private static bool IsSafePathPart(string part)
    {
        if (part.Length == 0 || part.EndsWith('.') || part.EndsWith(' '))
            return false;
        return !part.Any(c => c is '\\' or ':' || char.IsControl(c));
    }

    private static string WithSafeCharacters(string text)
    {
        const string safePunctuation = "_-.,=[]";
        var characters = text.ToCharArray();
        for (var i = 0; i < characters.Length; i++)
        {
            var isSafe = char.IsAsciiLetterOrDigit(text[i]) || safePunctuation.Contains(text[i]);
            if (!isSafe)
                characters[i] = '_';
        }

        return new string(characters);
    }
}
