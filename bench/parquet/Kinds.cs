using ParquetSharp;

namespace Pipeline.Generator;

/// <summary>A type of column, with a way to draw its stored values.</summary>
internal sealed record Kind(string Name, PhysicalType Physical, LogicalType Logical, Func<Random, object> Draw)
{
    /// <summary>The bytes in each value, if they are of a fixed length.</summary>
    public int Width { get; init; } = -1;

    public Encoding[] Encodings =>
        Physical switch
        {
            PhysicalType.Boolean => [Encoding.Plain, Encoding.Rle],
            PhysicalType.Int32 or PhysicalType.Int64 =>
            [
                .. Usual,
                Encoding.DeltaBinaryPacked,
                Encoding.ByteStreamSplit,
            ],
            PhysicalType.Float or PhysicalType.Double => [.. Usual, Encoding.ByteStreamSplit],
            PhysicalType.ByteArray => [.. Usual, Encoding.DeltaLengthByteArray, Encoding.DeltaByteArray],
            PhysicalType.FixedLenByteArray => [.. Usual, Encoding.DeltaByteArray, Encoding.ByteStreamSplit],
            _ => Usual,
        };

    private static Encoding[] Usual => [Encoding.Plain, Encoding.RleDictionary];
}

/// <summary>Every flat type that Pipeline reads. The values are random, and reach each type's ends.</summary>
internal static class Kinds
{
    private const long MillisInDay = 86_400_000;
    private const long MicrosInDay = 1000 * MillisInDay;

    /// <summary>About two centuries either side of 1970, which nanoseconds can span.</summary>
    private const int MostDays = 70_000;
    private const int JulianEpoch = 2_440_588;

    private static readonly string[] Names = ["", "Red Creek", "Red Creek, upper", "Ålesund", "鮭", "007", "12.10"];

    public static List<Kind> All { get; } =
    [
        new("boolean", PhysicalType.Boolean, LogicalType.None(), random => random.Next(10) == 0),
        Narrow("int8", LogicalType.Int(8, isSigned: true), sbyte.MinValue, sbyte.MaxValue),
        Narrow("int16", LogicalType.Int(16, isSigned: true), short.MinValue, short.MaxValue),
        Narrow("int32", LogicalType.None(), int.MinValue, int.MaxValue),
        Wide("int64", LogicalType.None(), long.MinValue, long.MaxValue),
        Narrow("uint8", LogicalType.Int(8, isSigned: false), 0, byte.MaxValue),
        Narrow("uint16", LogicalType.Int(16, isSigned: false), 0, ushort.MaxValue),
        Narrow("uint32", LogicalType.Int(32, isSigned: false), int.MinValue, int.MaxValue),
        Wide("uint63", LogicalType.Int(64, isSigned: false), 0, long.MaxValue),
        Wide("uint64", LogicalType.Int(64, isSigned: false), long.MinValue, long.MaxValue),
        Fixed("float16", LogicalType.Float16(), 2, random => BitConverter.GetBytes((Half)Real(random))),
        new("float", PhysicalType.Float, LogicalType.None(), random => (float)Real(random)),
        new("double", PhysicalType.Double, LogicalType.None(), random => Real(random)),
        Narrow("decimal32", LogicalType.Decimal(9, 2), -999_999_999, 999_999_999),
        Wide("decimal64", LogicalType.Decimal(18, 6), -999_999_999_999_999_999, 999_999_999_999_999_999),
        Fixed("decimal40", LogicalType.Decimal(11, 3), 5, random => Digits(random, bytes: 4, width: 5)),
        Fixed("decimal128", LogicalType.Decimal(38, 10), 16, random => Digits(random, random.Next(1, 16), width: 16)),
        Bytes("decimalbytes", LogicalType.Decimal(20, 4), random => Digits(random, bytes: 1, random.Next(1, 9))),
        Narrow("date", LogicalType.Date(), -MostDays, MostDays),
        Narrow("timemillis", LogicalType.Time(isAdjustedToUtc: true, TimeUnit.Millis), 0, MillisInDay - 1),
        Wide("timemicros", LogicalType.Time(isAdjustedToUtc: false, TimeUnit.Micros), 0, MicrosInDay - 1),
        Wide("timenanos", LogicalType.Time(isAdjustedToUtc: false, TimeUnit.Nanos), 0, MicrosInDay - 1, times: 1000),
        Stamps("stampmillis", isUtc: false, TimeUnit.Millis, MillisInDay),
        Stamps("stampmicros", isUtc: false, TimeUnit.Micros, MicrosInDay),
        Stamps("stampnanos", isUtc: false, TimeUnit.Nanos, MicrosInDay, times: 1000),
        Stamps("stamputc", isUtc: true, TimeUnit.Micros, MicrosInDay),
        new("int96", PhysicalType.Int96, LogicalType.None(), random => SparkTimestamp(random)),
        Bytes("string", LogicalType.String(), random => Utf8($"{Pick(random, Names)}{random.Next(-9, 9):#;;}")),
        Bytes("enum", LogicalType.Enum(), random => Utf8(Pick(random, ["aerial", "ground", "weir"]))),
        Bytes("json", LogicalType.Json(), random => Utf8($"[{random.Next(100)}]")),
        Fixed("uuid", LogicalType.Uuid(), 16, random => Digits(random, bytes: 16, width: 16)),
    ];

    private static Kind Narrow(string name, LogicalType type, long least, long most) =>
        new(name, PhysicalType.Int32, type, random => (int)Between(random, least, most));

    private static Kind Wide(string name, LogicalType type, long least, long most, long times = 1) =>
        new(name, PhysicalType.Int64, type, random => times * Between(random, least, most));

    private static Kind Stamps(string name, bool isUtc, TimeUnit unit, long inDay, long times = 1) =>
        Wide(name, LogicalType.Timestamp(isUtc, unit), -MostDays * inDay, MostDays * inDay, times);

    private static Kind Bytes(string name, LogicalType type, Func<Random, byte[]> draw) =>
        new(name, PhysicalType.ByteArray, type, draw);

    private static Kind Fixed(string name, LogicalType type, int width, Func<Random, byte[]> draw) =>
        new(name, PhysicalType.FixedLenByteArray, type, draw) { Width = width };

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static long Between(Random random, long least, long most) =>
        random.Next(20) == 0 ? Pick(random, [least, most, 0]) : random.NextInt64(least, most);

    private static double Real(Random random) =>
        random.Next(20) == 0
            ? Pick(random, [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 0.1])
            : 1000 * (random.NextDouble() - 0.5);

    private static byte[] Utf8(string text) => System.Text.Encoding.UTF8.GetBytes(text);

    /// <summary>A signed number of so many random bytes, widened, with its highest byte first.</summary>
    private static byte[] Digits(Random random, int bytes, int width)
    {
        var digits = new byte[width];
        random.NextBytes(digits.AsSpan(width - bytes));
        if ((sbyte)digits[width - bytes] < 0)
            digits.AsSpan(0, width - bytes).Fill(byte.MaxValue);
        return digits;
    }

    private static Int96 SparkTimestamp(Random random)
    {
        var nanoseconds = 1000 * random.NextInt64(MicrosInDay);
        var day = JulianEpoch + random.Next(-MostDays, MostDays);
        return new Int96((int)nanoseconds, (int)(nanoseconds >> 32), day);
    }
}
