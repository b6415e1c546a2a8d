using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using Pipeline.Engine;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Comparing;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Previewing;
using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Engine;

/// <summary>Damaged input gives a result or a message for the user, and never a fault of ours.</summary>
public sealed class MutationTests : IDisposable
{
    private static readonly string[] Pieces =
    [
        "",
        ",",
        ";",
        "\"",
        "\n",
        "\t",
        " ",
        "[",
        "{",
        "}",
        ":",
        "-",
        "*a",
        "&",
        "0",
        "-1",
        "1e999",
        "99999999999",
        "null",
        ".",
        "/",
        "é",
        "\0",
        "#",
    ];

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("sedar17")]
    [InlineData("region")]
    public void Pipeline_files(string name)
    {
        var text = string.Join('\n', File.ReadLines(space.PathOf($"{name}.yaml")).Select(line => line.Split('#')[0]));
        Mutants(Encoding.UTF8.GetBytes(text)).Holds(bytes => Validate(space.Write("m.yaml", bytes)), cases: 400);
    }

    [Theory]
    [InlineData("a report")]
    [InlineData("German")]
    [InlineData("R write.table")]
    [InlineData("xlsx")]
    [InlineData("xls")]
    [InlineData("Parquet")]
    public void Tables(string form)
    {
        space.Write(
            "small.csv",
            string.Join('\n', File.ReadLines(space.PathOf("data/escapement-simulated/simulated_counts.csv")).Take(12))
        );
        SavedAs.All[form].Write(Repository.Csv(space.PathOf("small.csv")), space.PathOf("in.dat"));
        var yaml = space.Write(
            "m.yaml",
            "stages: { counts: { uses: ingest, with: { file: in.dat } }, "
                + "run: { uses: escapement.model, needs: { counts: counts } } }"
        );

        Mutants(File.ReadAllBytes(space.PathOf("in.dat"))).Holds(ValidateWithData, cases: 400);

        void ValidateWithData(byte[] bytes)
        {
            space.Write("in.dat", bytes);
            Validate(yaml);
        }
    }

    /// <summary>Each is sealed again, since the seal would otherwise stop them all.</summary>
    [Fact]
    public void Manifests()
    {
        space.Write("rows.csv", "group,y\na,4\n");
        var run = space
            .RunText(
                """
                stages:
                  rows: { uses: ingest, with: { file: rows.csv } }
                  rates: { uses: test.rates, needs: { points: rows }, for_each: group }
                  fit: { uses: mle, needs: { model: rates } }
                """
            )
            .Manifest;
        var path = space.Store.ManifestPath(run.RunId);
        var original = File.ReadAllText(path);
        Gen.Select(
                Gen.Int[0, 10_000],
                Property.OneOf(
                    "null",
                    "\"\"",
                    "\"../x\"",
                    "-1",
                    "1e30",
                    "[]",
                    "[null]",
                    "{}",
                    "{\"a\":null}",
                    "true",
                    "\"rows\""
                )
            )
            .Holds(
                change =>
                {
                    var manifest = JsonNode.Parse(original);
                    manifest["manifest_hash"] = SealedJson.Blank;
                    var nodes = Within(manifest).SkipLast(1).ToList();
                    nodes[change.Item1 % nodes.Count].ReplaceWith(JsonNode.Parse(change.Item2));
                    var text = manifest.ToJsonString()[..^1] + "\n}\n";
                    File.WriteAllText(
                        path,
                        text.Replace(
                            SealedJson.Blank,
                            Hashes.Of(Encoding.UTF8.GetBytes(text)),
                            StringComparison.Ordinal
                        )
                    );

                    Clear(() => Verifier.Verify(space.Store, run.RunId));
                    Clear(() => Trace.Of(Read(), space.Store, "fit[group=a]", "rate[a]"));
                    Clear(() => RunDiff.Of(run, Read(), space.Store));
                    Clear(() => Replanner.Plan(Read(), space.Store, space.Stages));
                },
                cases: 1500
            );

        Pipeline.Engine.Manifests.Manifest Read() => new RunHistory(space.Store).Read(run.RunId);

        static IEnumerable<JsonNode> Within(JsonNode node) =>
            ((node as JsonObject)?.Select(pair => pair.Value) ?? node as JsonArray ?? [])
                .OfType<JsonNode>()
                .SelectMany(child => Within(child).Prepend(child));
    }

    private static void Clear(Action read)
    {
        if (Record.Exception(read) is { } fault)
            Assert.True(fault is PipelineException, fault.ToString());
    }

    private static Gen<byte[]> Mutants(byte[] original) =>
        Gen.Select(Gen.Int[0, original.Length - 1], Gen.Int[0, 6], Property.OneOf(Pieces), Gen.Bool)
            .Array[1, 3]
            .Select(edits => edits.Aggregate(original, (bytes, edit) =>
                {
                    // Overwriting keeps a binary file's offsets, so that the damage gets past its first checks.
                    var (at, piece) = (Math.Min(edit.Item1, bytes.Length), Encoding.UTF8.GetBytes(edit.Item3));
                    return [.. bytes[..at], .. piece, .. bytes.Skip(at + (edit.Item4 ? piece.Length : edit.Item2))];
                }));

    private void Validate(string path) =>
        Clear(() =>
        {
            foreach (var preview in Preview.Of(space.Plan(path), null))
                Assert.True(preview.Fault is null or { ExitCode: ExitCode.BadInput }, preview.Fault?.Message);
        });
}
