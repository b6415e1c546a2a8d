using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using Pipeline.Formats.Columnar.Layout;
using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Columnar;

/// <summary>Reads one flat field of a Parquet file as the nearest type of column.</summary>
internal sealed class ParquetColumnReader(ParquetFile file, ParquetField field)
{
    private const int UuidBytes = 16;
    private const int Float16Bytes = 2;

    /// <summary>Arrow's widest decimal has half as many. Printing a far longer one would take very long.</summary>
    private const int MostDecimalBytes = 64;

    private readonly StoredCells cells = new(file, field);
    private readonly Annotation annotation = field.Annotation;
    private readonly string name = field.Name;

    public Column Read() =>
        field.Type switch
        {
            PhysicalType.Boolean => Column.OfBooleans(name, cells.FromIntegers<bool?>(flag => flag != 0)),
            PhysicalType.Double => Numbers(BitConverter.Int64BitsToDouble),
            PhysicalType.Float => Numbers(bits => AsPrinted(BitConverter.Int32BitsToSingle((int)bits))),
            PhysicalType.Int32 or PhysicalType.Int64 => ReadFromIntegers(),
            PhysicalType.Int96 => ReadInt96(),
            PhysicalType.Bytes or PhysicalType.FixedBytes => ReadFromBytes(),
            _ => throw UnknownType(),
        };

    private static TableFormatException UnknownType() =>
        new("its type is not a number, text, date, time or true and false. Convert it to one of those.");

    /// <summary>The double nearest to the printed value, so that a float's 0.1 equals a CSV file's 0.1.</summary>
    private static double AsPrinted(float value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The exact value. With so few digits, what is printed may be another whole number.</summary>
    private static double? Float16(ReadOnlyMemory<byte> bytes) =>
        (double)BinaryPrimitives.ReadHalfLittleEndian(bytes.Span);

    private static string UuidText(ReadOnlyMemory<byte> bytes) => new Guid(bytes.Span, bigEndian: true).ToString();

    private Column ReadFromIntegers() =>
        annotation.Meaning switch
        {
            Meaning.Unsigned when field.Type == PhysicalType.Int32 => Integers(bits => (uint)bits),
            Meaning.Unsigned => ReadUnsigned64(),
            Meaning.Decimal => Numbers(digits => Scaled(digits)),
            Meaning.Date => Column.OfDates(name, cells.FromIntegers<DateOnly?>(days => ParquetTimes.Date(days))),
            Meaning.Time => ReadTimes(),
            Meaning.Timestamp => ReadTimestamps(),
            _ => Integers(value => value),
        };

    private Column ReadFromBytes() =>
        annotation.Meaning switch
        {
            Meaning.Text => Column.OfText(name, cells.FromBytes(bytes => Encoding.UTF8.GetString(bytes.Span))),
            Meaning.Decimal => Column.OfNumbers(name, cells.FromBytes(DecimalOf)),
            Meaning.Uuid when HasWidth(UuidBytes) => Column.OfText(name, cells.FromBytes(UuidText)),
            Meaning.Float16 when HasWidth(Float16Bytes) => Column.OfNumbers(name, cells.FromBytes(Float16)),
            _ => throw UnknownType(),
        };

    private bool HasWidth(int width) => field.Type == PhysicalType.FixedBytes && field.Width == width;

    private Column Integers(Func<long, long?> toCell) => Column.OfIntegers(name, cells.FromIntegers(toCell));

    private Column Numbers(Func<long, double> toNumber) =>
        Column.OfNumbers(name, cells.FromIntegers<double?>(stored => toNumber(stored)));

    /// <summary>Numbers too large for a column of integers are codes, so they keep their digits as text.</summary>
    private Column ReadUnsigned64()
    {
        var bits = cells.FromIntegers<long?>(value => value);
        if (!bits.Any(value => value < 0))
            return Column.OfIntegers(name, bits);

        return Column.OfText(name, bits.Select(value => ((ulong?)value)?.ToString(CultureInfo.InvariantCulture)));
    }

    private Column ReadTimes() =>
        Column.OfText(name, cells.FromIntegers(count => ParquetTimes.TimeOfDay(count, annotation.UnitsPerSecond)));

    private Column ReadTimestamps()
    {
        var times = cells.FromIntegers<DateTime?>(count => ParquetTimes.Timestamp(count, annotation.UnitsPerSecond));
        return ParquetTimes.ToColumn(name, times);
    }

    private Column ReadInt96() =>
        ParquetTimes.ToColumn(name, cells.FromBytes<DateTime?>(bytes => ParquetTimes.Timestamp(bytes.Span)));

    private double? DecimalOf(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Length > MostDecimalBytes)
            throw new InvalidDataException("A decimal is too long.");
        return Scaled(new BigInteger(bytes.Span, isUnsigned: false, isBigEndian: true));
    }

    /// <summary>Parsing a decimal's digits gives the nearest double, just as reading them from CSV would.</summary>
    private double Scaled(BigInteger digits)
    {
        var text = string.Create(CultureInfo.InvariantCulture, $"{digits}e{-annotation.Scale}");
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}
