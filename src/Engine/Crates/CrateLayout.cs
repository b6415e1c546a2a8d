using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Crates;

/// <summary>Where a run's files lie in its archive. This is part of the export format.</summary>
internal static class CrateLayout
{
    public const string Metadata = "ro-crate-metadata.json";

    /// <summary>The folder that holds a copy of the run's own folder.</summary>
    public const string Run = "run/";

    public const string ManifestFile = Run + Store.ManifestFile;

    /// <summary>An input's folder is named with this much of its hash, since two inputs may share a name.</summary>
    private const int HashPrefixLength = 12;

    /// <summary>A longer name keeps its end, which has the extension.</summary>
    private const int LongestName = 80;

    public static string Pipeline(PipelineRecord pipeline) => $"pipeline/{PortableName(pipeline.File)}";

    public static string Input(InputRecord input)
    {
        var folder = input.Sha256[..HashPrefixLength];
        return $"inputs/{folder}/{PortableName(FileNameOf(input))}";
    }

    private static string FileNameOf(InputRecord input) =>
        input.Fetched?.From switch
        {
            FetchRecord.FromQuery => "rows.parquet",
            FetchRecord.FromUrl => input.Path.Split('?', '#')[0],
            _ => input.Path,
        };

    /// <summary>A file's name, from a path of any system, in letters that are legal on all.</summary>
    private static string PortableName(string path)
    {
        var original = path.Split('/', '\\')[^1];
        var name = string.Concat(original.TakeLast(LongestName).Select(PortableLetter)).TrimEnd('.');
        var stem = name.Split('.')[0];
        return StoredNames.Fault(stem) is null ? name : $"file_{name}";
    }

    private static char PortableLetter(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_';
}
