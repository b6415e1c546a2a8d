// Writes Parquet files of random values into a folder, for ParquetPeerTests to compare with DuckDB.
// Given "few" after the folder, it writes only the small files that are kept in tests/Formats/Files/arrow.
using ParquetSharp;
using Pipeline.Generator;

var folder = Directory.CreateDirectory(args[0]).FullName;
var isFew = args is [_, "few"];
var rowsInGroup = isFew ? 20 : 1000;
bool[] emptiness = isFew ? [true] : [true, false];

var fields = (
    from kind in Kinds.All
    from encoding in kind.Encodings
    from mayBeEmpty in emptiness
    select new Field(kind, encoding, mayBeEmpty)
).ToList();

// DuckDB cannot read every encoding or compression. For those it is given the same values in their simplest form.
var plain = fields.FindAll(field => field.Encoding == Encoding.Plain);
new ArrowFile(ParquetDataPageVersion.V1, Compression.Uncompressed, rowsInGroup).Write($"{folder}/plain.parquet", plain);

Compression[] codecs =
[
    Compression.Uncompressed,
    Compression.Snappy,
    Compression.Gzip,
    Compression.Brotli,
    Compression.Zstd,
    Compression.Lz4,
    Compression.Lz4Hadoop,
];
foreach (var version in Enum.GetValues<ParquetDataPageVersion>())
{
    foreach (var codec in codecs)
    {
        var hasEveryKind = !isFew || (version == ParquetDataPageVersion.V2 && codec == Compression.Snappy);
        var chosen = hasEveryKind ? fields : fields.FindAll(field => field.Kind.Name is "boolean" or "string");
        var name = $"{version}-{codec}".ToLowerInvariant();
        new ArrowFile(version, codec, rowsInGroup).Write($"{folder}/{name}.parquet", chosen);
    }
}
