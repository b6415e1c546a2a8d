namespace Pipeline.Formats.Columnar.Layout;

/// <summary>How a value is stored. The order is that of the format's own codes.</summary>
internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}

/// <summary>One of a Parquet file's columns, as its footer describes it.</summary>
internal sealed class ParquetField(ThriftStruct element, int chunkIndex)
{
    // The fields of parquet.thrift's SchemaElement.
    private const int TypeId = 1;
    private const int LengthId = 2;
    private const int RepetitionId = 3;
    private const int NameId = 4;
    private const int ChildCountId = 5;

    // The values of its FieldRepetitionType.
    private const int Optional = 1;
    private const int Repeated = 2;

    private const int Int96Bytes = 12;

    public string Name { get; } = element.Text(NameId);

    /// <summary>The place of its chunk among those of a row group.</summary>
    public int ChunkIndex => chunkIndex;

    /// <summary>Whether it holds single values, and not lists or records.</summary>
    public bool IsFlat => IsLeaf(element) && element.Integer(RepetitionId) != Repeated;

    public bool MayBeEmpty => element.Integer(RepetitionId) == Optional;

    public PhysicalType Type => (PhysicalType)element.Count(TypeId);

    public Annotation Annotation => Annotation.Of(element);

    /// <summary>The bytes in each value, for the types whose values all have the same number.</summary>
    public int Width =>
        Type switch
        {
            PhysicalType.Int32 or PhysicalType.Float => sizeof(int),
            PhysicalType.Int64 or PhysicalType.Double => sizeof(long),
            PhysicalType.Int96 => Int96Bytes,
            _ => element.Count(LengthId),
        };

    /// <summary>The columns of a schema, which lists a tree from its root, each parent before its children.</summary>
    public static List<ParquetField> AllOf(List<ThriftStruct> schema)
    {
        var fields = new List<ParquetField>();
        var leaves = 0;
        long descendantsToCome = 0;
        foreach (var node in schema.Skip(1))
        {
            if (descendantsToCome > 0)
                descendantsToCome--;
            else
                fields.Add(new ParquetField(node, leaves));

            if (IsLeaf(node))
                leaves++;
            else
                descendantsToCome += node.Integer(ChildCountId) ?? 0;
        }

        return fields;
    }

    private static bool IsLeaf(ThriftStruct node) =>
        node.Integer(TypeId) is not null && node.Integer(ChildCountId) is null or 0;
}
