using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Crates;

/// <summary>Where a run's files lie in its archive. This is part of the export format.</summary>
internal static class CrateLayout
{
    public const string Metadata = "ro-crate-metadata.json";
    public const string Run = "run/";

    public static string Pipeline(PipelineRecord pipeline) => $"pipeline/{Plain(pipeline.File)}";

    public static string Input(InputRecord input) => $"inputs/{input.Sha256[..12]}/{Plain(input.Path)}";

    /// <summary>A file's name, from a path of any system, in letters that are legal on all.</summary>
    private static string Plain(string path)
    {
        var name = string.Concat(
                path.Split('/', '\\')[^1]
                    .TakeLast(80)
                    .Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')
            )
            .TrimEnd('.');
        return StoredNames.Fault(name.Split('.')[0]) is null ? name : $"file_{name}";
    }
}
