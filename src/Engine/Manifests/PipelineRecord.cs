using System.Text.Json.Serialization;

namespace Pipeline.Engine.Manifests;

/// <summary>The pipeline file that was run, and what the command line changed.</summary>
/// <param name="File">Its full path, on the machine that ran it.</param>
/// <param name="Sha256">The hash under which the store keeps a copy of the file.</param>
/// <param name="Report">The names of the stages whose estimates are the answer.</param>
internal sealed record PipelineRecord(
    string Name,
    string? Description,
    string File,
    string Sha256,
    string? GitCommit,
    long Seed,
    IReadOnlyList<string> Overrides,
    string? Until,
    IReadOnlyList<string> Report
);

/// <summary>A file that one setting of one stage names. The store keeps a copy under its hash.</summary>
internal sealed record InputRecord(string Stage, string Setting, string Path, long Bytes, string Sha256)
{
    /// <summary>
    /// Set if it came from a URL or a query. Its path is then the URL, or names the query's variable.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FetchRecord? Fetched { get; init; }
}
