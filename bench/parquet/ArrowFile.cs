using System.Runtime.InteropServices;
using ParquetSharp;
using ParquetSharp.Schema;

namespace Pipeline.Generator;

/// <summary>A column to write. Every column of one kind has the same values, whatever its encoding.</summary>
internal sealed record Field(Kind Kind, Encoding Encoding, bool MayBeEmpty)
{
    public string Name => $"{Kind.Name}_{(MayBeEmpty ? "optional" : "required")}_{Encoding}".ToLowerInvariant();
}

/// <summary>Writes a file with Arrow's C++ library, as R and Python do, in two row groups of several pages.</summary>
internal sealed record ArrowFile(ParquetDataPageVersion Version, Compression Codec, int RowsInGroup)
{
    private const int Groups = 2;
    private const int PagesInGroup = 3;

    /// <summary>A dictionary of many values outgrows this, and its column then goes on plainly.</summary>
    private int DictionaryBytes => 4 * RowsInGroup;

    private int RowsInPage => RowsInGroup / PagesInGroup + 1;

    public void Write(string path, List<Field> fields)
    {
        using var schema = new GroupNode("schema", Repetition.Required, [.. fields.Select(NodeOf)]);
        using var properties = Properties(fields);
        using var file = new ParquetFileWriter(path, schema, properties);
        for (var seed = 0; seed < Groups; seed++)
        {
            using var group = file.AppendRowGroup();
            foreach (var field in fields)
            {
                using var column = group.NextColumn();
                WriteColumn(column, field, new Random(seed));
            }
        }

        file.Close();
    }

    private static PrimitiveNode NodeOf(Field field)
    {
        var repetition = field.MayBeEmpty ? Repetition.Optional : Repetition.Required;
        return new PrimitiveNode(field.Name, repetition, field.Kind.Logical, field.Kind.Physical, field.Kind.Width);
    }

    /// <summary>The library takes pointers. The memory is freed when this short program ends.</summary>
    private static nint Unmanaged(byte[] bytes)
    {
        var pointer = Marshal.AllocHGlobal(bytes.Length + 1);
        Marshal.Copy(bytes, 0, pointer, bytes.Length);
        return pointer;
    }

    private static void WriteBatch<T>(ColumnWriter column, short[] filled, IEnumerable<T> values)
        where T : unmanaged => ((ColumnWriter<T>)column).WriteBatch(filled.Length, filled, null, values.ToArray());

    private WriterProperties Properties(List<Field> fields)
    {
        using var builder = new WriterPropertiesBuilder();
        builder.DataPageVersion(Version).Compression(Codec).DisableStatistics().DisableWritePageIndex();
        builder.WriteBatchSize(RowsInPage).DataPagesize(1).DictionaryPagesizeLimit(DictionaryBytes);
        foreach (var field in fields.Where(field => field.Encoding != Encoding.RleDictionary))
            builder.DisableDictionary(field.Name).Encoding(field.Name, field.Encoding);
        return builder.Build();
    }

    private void WriteColumn(ColumnWriter column, Field field, Random random)
    {
        // In a column that may be empty, the second page wholly is, and so is one in five of the other cells.
        bool IsEmpty(int row) => field.MayBeEmpty && (row / RowsInPage == 1 || random.Next(5) == 0);
        var filled = Enumerable.Range(0, RowsInGroup).Select(row => (short)(IsEmpty(row) ? 0 : 1)).ToArray();
        var values = filled.Where(level => level == 1).Select(_ => field.Kind.Draw(random)).ToList();
        switch (values[0])
        {
            case bool:
                WriteBatch(column, filled, values.Cast<bool>());
                break;
            case int:
                WriteBatch(column, filled, values.Cast<int>());
                break;
            case long:
                WriteBatch(column, filled, values.Cast<long>());
                break;
            case Int96:
                WriteBatch(column, filled, values.Cast<Int96>());
                break;
            case float:
                WriteBatch(column, filled, values.Cast<float>());
                break;
            case double:
                WriteBatch(column, filled, values.Cast<double>());
                break;
            case byte[] when field.Kind.Width > 0:
                WriteBatch(
                    column,
                    filled,
                    values.Cast<byte[]>().Select(Unmanaged).Select(at => new FixedLenByteArray(at))
                );
                break;
            default:
                WriteBatch(
                    column,
                    filled,
                    values.Cast<byte[]>().Select(bytes => new ByteArray(Unmanaged(bytes), bytes.Length))
                );
                break;
        }
    }
}
