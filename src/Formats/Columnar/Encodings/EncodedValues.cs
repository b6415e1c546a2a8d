using System.Buffers.Binary;
using Pipeline.Formats.Columnar.Layout;

namespace Pipeline.Formats.Columnar.Encodings;

/// <summary>How a page's values are written, by the format's own codes.</summary>
internal enum ValueEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    RunLength = 3,
    DeltaIntegers = 5,
    DeltaLengths = 6,
    DeltaPrefixes = 7,
    RunLengthDictionary = 8,
    ByteStreamSplit = 9,
}

/// <summary>The values of one page, which it decodes to what is stored, whatever that may stand for.</summary>
internal sealed record EncodedValues(ReadOnlyMemory<byte> Bytes, ValueEncoding Encoding, int Count)
{
    public bool UsesDictionary => Encoding is ValueEncoding.PlainDictionary or ValueEncoding.RunLengthDictionary;

    public static TableFormatException Unsupported() =>
        new("it has an encoding that Pipeline cannot read. Write the file again with the usual options, or as CSV.");

    /// <summary>Each value's place in the dictionary.</summary>
    public long[] ToIndices()
    {
        var bytes = new ByteCursor(Bytes);
        var bitWidth = bytes.ReadByte();
        return RunLengths.Decode(bytes.TakeRest(), bitWidth, Count);
    }

    /// <summary>1 for true and 0 for false.</summary>
    public long[] ToFlags()
    {
        if (Encoding == ValueEncoding.RunLength)
            return RunLengths.Decode(new ByteCursor(Bytes).TakeCounted(), bitWidth: 1, Count);
        if (Encoding != ValueEncoding.Plain)
            throw Unsupported();

        var flags = new long[Count];
        BitPacking.Unpack(Bytes.Span, bitWidth: 1, flags);
        return flags;
    }

    /// <summary>Values of four or eight bytes, as signed integers. A floating-point number gives its bits.</summary>
    public long[] ToIntegers(int width)
    {
        var isNarrow = width == sizeof(int);
        if (Encoding == ValueEncoding.DeltaIntegers)
        {
            var sums = Deltas.ReadIntegers(new ByteCursor(Bytes), Count);
            return isNarrow ? Array.ConvertAll(sums, sum => (long)(int)sum) : sums;
        }

        var bytes = EndToEnd(width).Span;
        var integers = new long[Count];
        for (var i = 0; i < integers.Length; i++)
        {
            var value = bytes[(i * width)..];
            integers[i] = isNarrow
                ? BinaryPrimitives.ReadInt32LittleEndian(value)
                : BinaryPrimitives.ReadInt64LittleEndian(value);
        }

        return integers;
    }

    /// <summary>Values that each have their own length.</summary>
    public ReadOnlyMemory<byte>[] ToByteArrays()
    {
        var bytes = new ByteCursor(Bytes);
        return Encoding switch
        {
            ValueEncoding.Plain => Repeat(bytes.TakeCounted),
            ValueEncoding.DeltaLengths => Deltas.ReadByLength(bytes, Count),
            ValueEncoding.DeltaPrefixes => Deltas.ReadByPrefix(bytes, Count),
            _ => throw Unsupported(),
        };
    }

    /// <summary>Values that all have the same length.</summary>
    public ReadOnlyMemory<byte>[] ToByteArrays(int width)
    {
        if (Encoding != ValueEncoding.DeltaPrefixes)
        {
            var bytes = new ByteCursor(EndToEnd(width));
            return Repeat(() => bytes.Take(width));
        }

        var values = ToByteArrays();
        if (Array.Exists(values, value => value.Length != width))
            throw new InvalidDataException("A value has the wrong length.");
        return values;
    }

    private ReadOnlyMemory<byte>[] Repeat(Func<ReadOnlyMemory<byte>> next)
    {
        var values = new ReadOnlyMemory<byte>[Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = next();
        return values;
    }

    /// <summary>The bytes of values of one width, each value after the last.</summary>
    private ReadOnlyMemory<byte> EndToEnd(int width)
    {
        if (Encoding is not (ValueEncoding.Plain or ValueEncoding.ByteStreamSplit))
            throw Unsupported();

        var bytes = new ByteCursor(Bytes).Take((long)Count * width);
        return Encoding == ValueEncoding.Plain ? bytes : Interleave(bytes.Span, width);
    }

    /// <summary>BYTE_STREAM_SPLIT writes the first byte of every value, then the second of each, and so on.</summary>
    private byte[] Interleave(ReadOnlySpan<byte> streams, int width)
    {
        var joined = new byte[streams.Length];
        for (var stream = 0; stream < width; stream++)
        {
            for (var value = 0; value < Count; value++)
                joined[value * width + stream] = streams[stream * Count + value];
        }

        return joined;
    }
}
