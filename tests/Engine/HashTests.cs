using System.Security.Cryptography;
using CsCheck;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Engine;

public class HashTests
{
    [Fact]
    public void The_content_hash_is_the_documented_encoding()
    {
        byte[] bytes =
        [
            .. Long(2),
            .. Long(2),
            .. Long(1),
            .. "x"u8,
            .. Long(6),
            .. "number"u8,
            .. BitConverter.GetBytes(1.5),
            .. Long(-1),
            .. Long(1),
            .. "n"u8,
            .. Long(7),
            .. "integer"u8,
            .. Long(2),
            .. "42"u8,
            .. Long(-1),
        ];

        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(bytes)),
            Hashes.Of(new Table([Column.OfNumbers("x", [1.5, double.NaN]), Column.OfIntegers("n", [42, null])]))
        );

        static byte[] Long(long value) => BitConverter.GetBytes(value);
    }

    [Fact]
    public void Tables_hash_alike_only_if_they_are_alike()
    {
        var cells = Property.OneOf("", "a", "b", "ab", null).Array[1, 3];

        Gen.Select(cells, cells)
            .Holds(
                pair =>
                    Assert.Equal(
                        pair.Item1.SequenceEqual(pair.Item2),
                        Hashes.Of(new Table([Column.OfText("x", pair.Item1)]))
                            == Hashes.Of(new Table([Column.OfText("x", pair.Item2)]))
                    ),
                3000
            );
    }

    [Fact]
    public void Verify_names_any_file_with_any_changed_byte()
    {
        using var space = new Workspace();
        space.Write("in.csv", "value\n1\n");
        var run = space.RunText(
            "stages: { a: { uses: ingest, with: { file: in.csv } }, b: { uses: test.add, needs: { values: a } } }"
        );
        var files = Directory
            .GetFiles(run.Folder, "*", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Path.Combine(space.Store.Root, "objects"), "*", SearchOption.AllDirectories))
            .ToArray();

        // The manifest, the report and two tables; and stored copies of the pipeline, the input and the tables.
        Assert.Equal(8, files.Length);
        Assert.Empty(Verifier.Verify(space.Store, run.Manifest.RunId).Problems);

        Gen.Select(Property.OneOf(files), Gen.Int[0, 1 << 20], Gen.Int[1, 255])
            .Holds(change =>
            {
                var (file, position, bits) = change;
                var original = File.ReadAllBytes(file);
                var changed = (byte[])original.Clone();
                changed[position % changed.Length] ^= (byte)bits;
                File.WriteAllBytes(file, changed);
                var problems = Verifier.Verify(space.Store, run.Manifest.RunId).Problems;
                File.WriteAllBytes(file, original);

                Assert.Equal(file, Path.GetFullPath(Assert.Single(problems).Place));
            });
    }
}
