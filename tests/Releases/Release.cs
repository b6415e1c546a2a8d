using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pipeline.Tests.Releases;

/// <summary>What record.py kept of one release. README.md in this folder lists the files.</summary>
internal sealed record Release(string Version)
{
    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    public static Release First { get; } = new("1.0.0");

    public ReleasedInterface Interface => Read<ReleasedInterface>("interface.json");

    public Dictionary<string, ReleasedStarter> Starters => Read<Dictionary<string, ReleasedStarter>>("starters.json");

    public string SampleResultHash => (string)Read<JsonNode>("sample.json")["result_hash"];

    public string PathOf(string name) => Repository.File($"tests/Releases/{Version}/{name}");

    private T Read<T>(string name) => JsonSerializer.Deserialize<T>(File.ReadAllText(PathOf(name)), SnakeCase);
}

/// <param name="Commands">Each command's flags.</param>
internal sealed record ReleasedInterface(
    Dictionary<string, string[]> Commands,
    Dictionary<string, ReleasedStage> Stages
);

/// <param name="Defaults">Each setting's default, as 'pipeline stages' gave it.</param>
internal sealed record ReleasedStage(string[] Ports, string[] RequiredPorts, Dictionary<string, string> Defaults);

/// <summary>A small run of a starter.</summary>
internal sealed record ReleasedStarter(string[] Overrides, string ResultHash, ReleasedTable[] Tables);

/// <param name="ColumnHashes">For each column, the start of the SHA-256 of its cells' text, one to a line.</param>
internal sealed record ReleasedTable(
    string Stage,
    string Uses,
    string Table,
    string ContentHash,
    string[] Columns,
    string[] ColumnHashes
);
