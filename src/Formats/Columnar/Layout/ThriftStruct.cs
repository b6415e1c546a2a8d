using System.Text;

namespace Pipeline.Formats.Columnar.Layout;

/// <summary>
/// A record in Thrift's compact protocol, in which Parquet writes its footer and the headers of its pages. Fields go by
/// the numbers that parquet.thrift gives them.
/// </summary>
internal sealed class ThriftStruct
{
    /// <summary>Parquet's records nest far less deeply. A damaged file must not exhaust the stack.</summary>
    private const int DeepestNesting = 32;

    /// <summary>A header byte holds a type in its low four bits, and a small number in the rest.</summary>
    private const int TypeBits = 4;
    private const int TypeMask = 0xF;

    /// <summary>In a list's header, this length means that the true one follows.</summary>
    private const int LongList = 15;

    private readonly Dictionary<int, object> fields = [];

    private enum WireType
    {
        Stop,
        True,
        False,
        Int8,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Struct = 12,
    }

    /// <summary>The number of the one field that a union has, or 0 if it has none.</summary>
    public int Choice => fields.Keys.FirstOrDefault();

    public static ThriftStruct Read(ByteCursor bytes) => ReadStruct(bytes, depth: 0);

    public bool Has(int id) => fields.ContainsKey(id);

    public long? Integer(int id) => fields.GetValueOrDefault(id) as long?;

    public bool? Flag(int id) => fields.GetValueOrDefault(id) as bool?;

    public ThriftStruct? Struct(int id) => fields.GetValueOrDefault(id) as ThriftStruct;

    /// <summary>A field that must be present, and that counts rows, values or bytes.</summary>
    public int Count(int id)
    {
        var count = Required<long>(id);
        return count is >= 0 and <= int.MaxValue ? (int)count : throw new InvalidDataException("A count is wrong.");
    }

    public string Text(int id) => Encoding.UTF8.GetString(Required<byte[]>(id));

    public List<ThriftStruct> Structs(int id) => Required<List<object>>(id).ConvertAll(As<ThriftStruct>);

    public T Required<T>(int id) => As<T>(fields.GetValueOrDefault(id));

    private static T As<T>(object? value) =>
        value is T typed ? typed : throw new InvalidDataException("A field is missing, or of the wrong type.");

    private static ThriftStruct ReadStruct(ByteCursor bytes, int depth)
    {
        var record = new ThriftStruct();
        var id = 0;
        while (true)
        {
            var header = bytes.ReadByte();
            var type = (WireType)(header & TypeMask);
            if (type == WireType.Stop)
                return record;

            // A field's number is a step from the last one's, or else follows in full.
            var step = header >> TypeBits;
            id = step > 0 ? id + step : (int)bytes.ReadSigned();

            var isFlag = type is WireType.True or WireType.False;
            record.fields[id] = isFlag ? type == WireType.True : ReadValue(bytes, type, depth + 1);
        }
    }

    private static List<object> ReadList(ByteCursor bytes, int depth)
    {
        var header = bytes.ReadByte();
        var shortLength = header >> TypeBits;
        var length = shortLength == LongList ? bytes.ReadCount() : shortLength;

        var items = new List<object>();
        while (items.Count < length)
            items.Add(ReadValue(bytes, (WireType)(header & TypeMask), depth + 1));
        return items;
    }

    private static object ReadValue(ByteCursor bytes, WireType type, int depth)
    {
        if (depth > DeepestNesting)
            throw new InvalidDataException("Records nest too deeply.");

        return type switch
        {
            WireType.True or WireType.False => bytes.ReadByte() == (byte)WireType.True,
            WireType.Int8 => (long)(sbyte)bytes.ReadByte(),
            WireType.Int16 or WireType.Int32 or WireType.Int64 => bytes.ReadSigned(),
            WireType.Double => bytes.Take(sizeof(double)).ToArray(),
            WireType.Binary => bytes.Take(bytes.ReadCount()).ToArray(),
            WireType.List or WireType.Set => ReadList(bytes, depth),
            WireType.Struct => ReadStruct(bytes, depth),
            _ => throw new InvalidDataException("A field has an unknown type."),
        };
    }
}
