namespace Pipeline.Formats.Columnar.Layout;

/// <summary>What a column's stored numbers or bytes stand for.</summary>
internal enum Meaning
{
    /// <summary>Just what is stored.</summary>
    Plain,
    Unsigned,
    Decimal,
    Float16,
    Text,
    Uuid,
    Date,
    Time,
    Timestamp,
}

/// <summary>A column's logical type, or the converted type that older programs write in its place.</summary>
internal sealed record Annotation(Meaning Meaning)
{
    // How many of each unit make a second.
    public const long Milliseconds = 1_000;
    public const long Microseconds = 1_000_000;
    public const long Nanoseconds = 1_000_000_000;

    // The fields of parquet.thrift's SchemaElement.
    private const int ConvertedTypeId = 6;
    private const int ConvertedScaleId = 7;
    private const int LogicalTypeId = 10;

    // The fields of its DecimalType, IntType, TimeType and TimestampType.
    private const int ScaleId = 1;
    private const int IsSignedId = 2;
    private const int IsUtcId = 1;
    private const int UnitId = 2;

    private enum LogicalType
    {
        String = 1,
        Enum = 4,
        Decimal,
        Date,
        Time,
        Timestamp,
        Integer = 10,
        Json = 12,
        Uuid = 14,
        Float16,
    }

    private enum ConvertedType
    {
        Utf8,
        Enum = 4,
        Decimal,
        Date,
        TimeMillis,
        TimeMicros,
        TimestampMillis,
        TimestampMicros,
        UInt8,
        UInt64 = 14,
        Json = 19,
    }

    private enum TimeUnit
    {
        Millis = 1,
        Micros,
        Nanos,
    }

    /// <summary>How many of a decimal's digits follow its point.</summary>
    public long Scale { get; private init; }

    /// <summary>What a time or a timestamp counts.</summary>
    public long UnitsPerSecond { get; private init; }

    /// <summary>Whether a timestamp is said to be in UTC, and not by the local clock.</summary>
    public bool IsUtc { get; private init; }

    public static Annotation Of(ThriftStruct element) =>
        FromLogical(element.Struct(LogicalTypeId)) ?? FromConverted(element);

    private static Annotation? FromLogical(ThriftStruct? logical)
    {
        var details = logical?.Struct(logical.Choice);
        if (details is null)
            return null;

        return (LogicalType)logical!.Choice switch
        {
            LogicalType.String or LogicalType.Enum or LogicalType.Json => new(Meaning.Text),
            LogicalType.Decimal => new(Meaning.Decimal) { Scale = details.Required<long>(ScaleId) },
            LogicalType.Date => new(Meaning.Date),
            LogicalType.Time => Timed(Meaning.Time, details),
            LogicalType.Timestamp => Timed(Meaning.Timestamp, details),
            LogicalType.Integer => new(details.Required<bool>(IsSignedId) ? Meaning.Plain : Meaning.Unsigned),
            LogicalType.Uuid => new(Meaning.Uuid),
            LogicalType.Float16 => new(Meaning.Float16),
            _ => null,
        };
    }

    private static Annotation FromConverted(ThriftStruct element) =>
        (ConvertedType?)element.Integer(ConvertedTypeId) switch
        {
            ConvertedType.Utf8 or ConvertedType.Enum or ConvertedType.Json => new(Meaning.Text),
            ConvertedType.Decimal => new(Meaning.Decimal) { Scale = element.Integer(ConvertedScaleId) ?? 0 },
            ConvertedType.Date => new(Meaning.Date),
            ConvertedType.TimeMillis => new(Meaning.Time) { UnitsPerSecond = Milliseconds },
            ConvertedType.TimeMicros => new(Meaning.Time) { UnitsPerSecond = Microseconds },
            ConvertedType.TimestampMillis => new(Meaning.Timestamp) { UnitsPerSecond = Milliseconds },
            ConvertedType.TimestampMicros => new(Meaning.Timestamp) { UnitsPerSecond = Microseconds },
            >= ConvertedType.UInt8 and <= ConvertedType.UInt64 => new(Meaning.Unsigned),
            _ => new(Meaning.Plain),
        };

    private static Annotation Timed(Meaning meaning, ThriftStruct details)
    {
        var unitsPerSecond = (TimeUnit)details.Required<ThriftStruct>(UnitId).Choice switch
        {
            TimeUnit.Millis => Milliseconds,
            TimeUnit.Micros => Microseconds,
            TimeUnit.Nanos => Nanoseconds,
            _ => throw new InvalidDataException("A unit of time is unknown."),
        };
        return new(meaning) { UnitsPerSecond = unitsPerSecond, IsUtc = details.Flag(IsUtcId) == true };
    }
}
