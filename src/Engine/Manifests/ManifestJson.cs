using System.Text.Json.Nodes;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Manifests;

/// <summary>A stored manifest as it is given to scripts.</summary>
internal static class ManifestJson
{
    /// <summary>
    /// The stored bytes, unless they lack standings, as release 1's do. Those are then written in, and failed answers
    /// are withheld. The seal that is given is still that of the stored file.
    /// </summary>
    /// <param name="manifest">As it was read from those bytes.</param>
    public static byte[] WithStandings(byte[] stored, Manifest manifest)
    {
        var stages = JsonNode.Parse(stored)!["stages"]!.AsArray();
        var isComplete = stages.All(stage => stage!["standing"] is not null);
        return isComplete ? stored : SealedJson.Write(manifest, StoredJson.Default.Manifest);
    }
}
