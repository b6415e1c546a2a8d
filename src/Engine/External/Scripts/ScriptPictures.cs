using Pipeline.Engine.Storage;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.External.Scripts;

/// <summary>A picture that a script saved.</summary>
/// <param name="File">Its path within its stage's folder of the run.</param>
internal sealed record KeptPicture(string File, string Caption, byte[] Content);

/// <summary>Gathers the pictures that a script saved anywhere in its folder.</summary>
internal sealed class ScriptPictures
{
    private const int MostPictures = 500;

    /// <summary>Room is left for the digits that tell namesakes apart.</summary>
    private const int LongestName = 56;

    private static readonly string[] ShownExtensions = [".png", ".jpg", ".jpeg", ".svg"];
    private static readonly string[] OtherExtensions =
    [
        ".pdf",
        ".tif",
        ".tiff",
        ".bmp",
        ".gif",
        ".eps",
        ".wmf",
        ".emf",
    ];

    private readonly List<string> leftOut = [];
    private readonly HashSet<string> takenNames = new(StringComparer.OrdinalIgnoreCase);
    private long bytesLeft;

    /// <param name="files">By their places in the script's folder.</param>
    /// <param name="mostBytes">The most that all the pictures may come to.</param>
    public ScriptPictures(IReadOnlyDictionary<string, FileInfo> files, long mostBytes)
    {
        bytesLeft = mostBytes;
        foreach (var (place, file) in files)
        {
            var extension = file.Extension.ToLowerInvariant();
            var isLeftOut = ShownExtensions.Contains(extension)
                ? !TryKeep(place, file)
                : OtherExtensions.Contains(extension);
            if (isLeftOut)
                leftOut.Add(place);
        }
    }

    public List<KeptPicture> Kept { get; } = [];

    /// <summary>Null if every picture was kept.</summary>
    public Finding? Note()
    {
        if (leftOut.Count == 0)
            return null;

        return Finding.Note(
            "pictures-left-out",
            $"the report leaves out {Words.List(leftOut.Select(Words.Quote))}. It takes up to {MostPictures} whole "
                + "PNG, JPEG or SVG files, within 'max_output_mb'. In R, save each with png() and then call dev.off()."
        );
    }

    private bool TryKeep(string place, FileInfo file)
    {
        // A pipe has no length either, and reading one would never end.
        if (file.Length == 0 || file.Length > bytesLeft || Kept.Count == MostPictures)
            return false;

        var picture = Picture.Of(Disk.ReadBytes(file.FullName));
        if (picture is null)
            return false;

        bytesLeft -= file.Length;
        var name = FreeName(Path.GetFileNameWithoutExtension(place));
        var caption =
            $"{place.Replace($"{ScriptLayout.OutputsFolder}/", "", StringComparison.Ordinal)}, from the script.";
        Kept.Add(new KeptPicture($"pictures/{name}{picture.Extension}", caption, picture.Content));
        return true;
    }

    /// <summary>A name that is legal on every system, and that no other picture has.</summary>
    private string FreeName(string wanted)
    {
        var letters = wanted.Take(LongestName).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-');
        var stem = string.Concat(letters).Trim('-');
        if (StoredNames.Fault(stem) is not null)
            stem = "picture";

        var name = stem;
        for (var number = 2; !takenNames.Add(name); number++)
            name = $"{stem}-{number}";
        return name;
    }
}
