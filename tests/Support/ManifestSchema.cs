using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Pipeline.Tests.Support;

internal static class ManifestSchema
{
    private static readonly JsonSchema Schema = JsonSchema.FromFile(Repository.File("docs/manifest.schema.json"));

    /// <summary>The schema is closed, so a member that it does not document fails too.</summary>
    public static void Check(JsonNode manifest)
    {
        lock (Schema)
        {
            var result = Schema.Evaluate(manifest, new EvaluationOptions { OutputFormat = OutputFormat.List });
            Assert.True(
                result.IsValid,
                result.IsValid
                    ? ""
                    : JsonSerializer.Serialize(
                        result
                            .Details.Where(detail => detail.HasErrors)
                            .Select(detail => $"{detail.InstanceLocation} {detail.Errors.First()}")
                    )
            );
        }
    }

    public static void Check(Finished run) =>
        Check(JsonNode.Parse(File.ReadAllText(run.Store.ManifestPath(run.Manifest.RunId))));
}
