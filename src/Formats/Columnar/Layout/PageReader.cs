using Pipeline.Formats.Columnar.Encodings;

namespace Pipeline.Formats.Columnar.Layout;

/// <summary>An unpacked page: either a chunk's dictionary, or some of its rows.</summary>
internal abstract record Page(EncodedValues Values);

internal sealed record DictionaryPage(EncodedValues Values) : Page(Values);

/// <param name="Values">Those of the cells that are not empty.</param>
/// <param name="Filled">For each row, 1 if it has a value and 0 if not. Null if the column is never empty.</param>
internal sealed record DataPage(EncodedValues Values, int RowCount, long[]? Filled) : Page(Values);

/// <summary>Finds and unpacks the pages of one chunk of a flat column, in either version of the format.</summary>
internal sealed class PageReader(ColumnChunk chunk, bool mayBeEmpty)
{
    // The fields of parquet.thrift's PageHeader.
    private const int TypeId = 1;
    private const int UnpackedLengthId = 2;
    private const int PackedLengthId = 3;
    private const int ChecksumId = 4;
    private const int Version1Id = 5;
    private const int DictionaryId = 7;
    private const int Version2Id = 8;

    // Those of the header of each kind of page.
    private const int ValueCountId = 1;
    private const int Version1EncodingId = 2;
    private const int Version1LevelEncodingId = 3;
    private const int Version2EncodingId = 4;
    private const int DefinitionLengthId = 5;
    private const int RepetitionLengthId = 6;
    private const int IsCompressedId = 7;

    private readonly ByteCursor bytes = new(chunk.Pages);
    private int rowsToCome = chunk.RowCount;

    private enum PageType
    {
        Version1,
        Index,
        Dictionary,
        Version2,
    }

    public IEnumerable<Page> Pages()
    {
        while (rowsToCome > 0)
        {
            var header = ThriftStruct.Read(bytes);
            var packed = bytes.Take(header.Count(PackedLengthId));
            if (header.Integer(ChecksumId) is { } checksum && (uint)checksum != Crc32.Of(packed.Span))
                throw new InvalidDataException("A page does not match its checksum.");

            var type = (PageType)header.Count(TypeId);
            if (type == PageType.Index)
                continue;

            yield return type switch
            {
                PageType.Dictionary => ReadDictionary(header, packed),
                PageType.Version1 => ReadVersion1(header, packed),
                PageType.Version2 => ReadVersion2(header, packed),
                _ => throw new InvalidDataException("A page is of an unknown kind."),
            };
        }
    }

    private DictionaryPage ReadDictionary(ThriftStruct header, ReadOnlyMemory<byte> packed)
    {
        var count = header.Required<ThriftStruct>(DictionaryId).Count(ValueCountId);
        var body = Decompression.Unpack(packed, chunk.Codec, header.Count(UnpackedLengthId));
        if (count > (long)body.Length * BitPacking.BitsInByte)
            throw new InvalidDataException("A dictionary has more values than bits.");

        return new DictionaryPage(new EncodedValues(body, ValueEncoding.Plain, count));
    }

    /// <summary>The definition levels, which tell the empty cells, are compressed together with the values.</summary>
    private DataPage ReadVersion1(ThriftStruct header, ReadOnlyMemory<byte> packed)
    {
        var details = header.Required<ThriftStruct>(Version1Id);
        if (mayBeEmpty && (ValueEncoding)details.Count(Version1LevelEncodingId) != ValueEncoding.RunLength)
            throw EncodedValues.Unsupported();

        var body = new ByteCursor(Decompression.Unpack(packed, chunk.Codec, header.Count(UnpackedLengthId)));
        var levels = mayBeEmpty ? body.TakeCounted() : ReadOnlyMemory<byte>.Empty;
        var encoding = (ValueEncoding)details.Count(Version1EncodingId);
        return NextRows(details.Count(ValueCountId), levels, body.TakeRest(), encoding);
    }

    /// <summary>The levels come first, and are never compressed.</summary>
    private DataPage ReadVersion2(ThriftStruct header, ReadOnlyMemory<byte> packed)
    {
        var details = header.Required<ThriftStruct>(Version2Id);
        var body = new ByteCursor(packed);
        var repetitions = body.Take(details.Count(RepetitionLengthId));
        var levels = body.Take(details.Count(DefinitionLengthId));

        var codec = details.Flag(IsCompressedId) == false ? Codec.None : chunk.Codec;
        var length = header.Count(UnpackedLengthId) - repetitions.Length - levels.Length;
        var values = Decompression.Unpack(body.TakeRest(), codec, length);
        var encoding = (ValueEncoding)details.Count(Version2EncodingId);
        return NextRows(details.Count(ValueCountId), levels, values, encoding);
    }

    private DataPage NextRows(
        int rows,
        ReadOnlyMemory<byte> levels,
        ReadOnlyMemory<byte> values,
        ValueEncoding encoding
    )
    {
        if (rows > rowsToCome)
            throw new InvalidDataException("A page has more rows than its group.");
        rowsToCome -= rows;

        var filled = mayBeEmpty ? RunLengths.Decode(levels, bitWidth: 1, rows) : null;
        var valueCount = filled is null ? rows : rows - filled.AsSpan().Count(0);
        return new DataPage(new EncodedValues(values, encoding, valueCount), rows, filled);
    }
}
