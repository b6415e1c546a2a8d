using System.IO.Compression;
using System.Text.Json.Nodes;
using Pipeline.Engine.Crates;

namespace Pipeline.Tests.Engine;

public sealed class SkippedStageExportTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Every_tool_and_step_in_the_export_has_an_action()
    {
        var run = space.RunText(
            """
            stages:
              first: { uses: test.noise }
              torn: { uses: test.trouble, with: { kind: throw } }
              skipped: { uses: test.add, needs: { values: torn.values } }
              also_skipped: { uses: test.noise, needs: { after: torn.values } }
            """
        );
        CrateExport.Write(space.Store, run.Manifest.RunId, space.PathOf("run.zip"), "MIT", DateTimeOffset.UtcNow);
        using var zip = ZipFile.OpenRead(space.PathOf("run.zip"));
        var graph = JsonNode.Parse(zip.GetEntry("ro-crate-metadata.json").Open())["@graph"].AsArray();

        var workflow = graph.Single(entity => entity["step"] is not null);
        var instruments = graph.Select(entity => (string)entity["instrument"]?["@id"]).ToHashSet();
        Assert.Equal(["#tool/test.noise", "#tool/test.trouble"], Ids(workflow["hasPart"]));
        Assert.Equal(["#step/first", "#step/torn"], Ids(workflow["step"]));

        var toolsAndSteps = graph.Where(entity => entity["@type"].ToString() is "SoftwareApplication" or "HowToStep");
        Assert.All(toolsAndSteps, entity => Assert.Contains((string)entity["@id"], instruments));
    }

    private static IEnumerable<string> Ids(JsonNode links) => links.AsArray().Select(link => (string)link["@id"]);
}
