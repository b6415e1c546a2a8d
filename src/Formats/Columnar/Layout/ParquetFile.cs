using System.Buffers.Binary;

namespace Pipeline.Formats.Columnar.Layout;

/// <summary>One column's pages within one group of rows.</summary>
/// <param name="Pages">The file from the first of those pages on.</param>
internal sealed record ColumnChunk(ReadOnlyMemory<byte> Pages, Codec Codec, int RowCount);

/// <summary>A Parquet file as its footer describes it: its columns, and where their pages lie.</summary>
internal sealed class ParquetFile
{
    // The fields of parquet.thrift's FileMetaData.
    private const int SchemaId = 2;
    private const int RowGroupsId = 4;
    private const int NotesId = 5;

    // Those of its KeyValue.
    private const int KeyId = 1;
    private const int ValueId = 2;

    // Those of its RowGroup.
    private const int ChunksId = 1;
    private const int RowCountId = 3;

    // Those of its ColumnChunk and ColumnMetaData.
    private const int MetadataId = 3;
    private const int EncryptionId = 8;
    private const int CodecId = 4;
    private const int ValueCountId = 5;
    private const int DataOffsetId = 9;
    private const int DictionaryOffsetId = 11;

    private readonly ReadOnlyMemory<byte> content;
    private readonly List<RowGroup> groups;

    /// <exception cref="InvalidDataException">The footer is damaged.</exception>
    public ParquetFile(ReadOnlyMemory<byte> content)
    {
        this.content = content;
        var footer = ThriftStruct.Read(new ByteCursor(FooterOf(content)));
        Fields = ParquetField.AllOf(footer.Structs(SchemaId));
        groups = footer.Structs(RowGroupsId).ConvertAll(RowGroup.Of);
        RowCount = groups.Sum(group => (long)group.RowCount);

        var notes = footer.Has(NotesId) ? footer.Structs(NotesId) : [];
        foreach (var note in notes.FindAll(note => note.Has(ValueId)))
            Notes[note.Text(KeyId)] = note.Text(ValueId);
    }

    /// <summary>The first and last bytes of every file that is not encrypted.</summary>
    public static ReadOnlySpan<byte> Signature => "PAR1"u8;

    public List<ParquetField> Fields { get; }

    public long RowCount { get; }

    /// <summary>What the program that wrote the file noted of it, by key.</summary>
    public Dictionary<string, string> Notes { get; } = [];

    public List<ColumnChunk> ChunksOf(ParquetField field) =>
        groups.FindAll(group => group.RowCount > 0).ConvertAll(group => ChunkOf(field, group));

    /// <summary>A file ends with its footer, the footer's length and the signature.</summary>
    private static ReadOnlyMemory<byte> FooterOf(ReadOnlyMemory<byte> content)
    {
        var end = content.Length - Signature.Length - sizeof(int);
        if (end < 0 || !content.Span.EndsWith(Signature))
            throw new InvalidDataException("The file is cut off.");

        var length = BinaryPrimitives.ReadUInt32LittleEndian(content.Span[end..]);
        if (length > end)
            throw new InvalidDataException("The footer is longer than the file.");
        return content[(end - (int)length)..end];
    }

    private ColumnChunk ChunkOf(ParquetField field, RowGroup group)
    {
        var chunk = group.Chunks.ElementAtOrDefault(field.ChunkIndex);
        if (chunk is null)
            throw new InvalidDataException("A row group lacks a column.");
        if (chunk.Has(EncryptionId))
            throw new TableFormatException("it is encrypted. Write the file again without encryption.");

        var metadata = chunk.Required<ThriftStruct>(MetadataId);
        if (metadata.Integer(ValueCountId) > group.RowCount)
            throw new InvalidDataException("A column has more values than its group has rows.");

        var start = metadata.Count(DataOffsetId);

        // Some programs write 0 here when there is no dictionary.
        if (metadata.Integer(DictionaryOffsetId) > 0)
            start = Math.Min(start, metadata.Count(DictionaryOffsetId));
        if (start < Signature.Length || start > content.Length)
            throw new InvalidDataException("A column lies outside the file.");

        return new ColumnChunk(content[start..], (Codec)metadata.Count(CodecId), group.RowCount);
    }

    private sealed record RowGroup(List<ThriftStruct> Chunks, int RowCount)
    {
        /// <summary>A count that was damaged could lose rows unnoticed, so the columns must bear it out.</summary>
        public static RowGroup Of(ThriftStruct group)
        {
            var chunks = group.Structs(ChunksId);
            var rowCount = group.Count(RowCountId);
            if (rowCount == 0 && chunks.Exists(chunk => chunk.Struct(MetadataId)?.Integer(ValueCountId) > 0))
                throw new InvalidDataException("A row group has values and no rows.");
            return new RowGroup(chunks, rowCount);
        }
    }
}
