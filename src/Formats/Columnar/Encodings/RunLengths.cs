using Pipeline.Formats.Columnar.Layout;

namespace Pipeline.Formats.Columnar.Encodings;

/// <summary>
/// Parquet's RLE encoding, in which each run either repeats one value or packs groups of eight. It holds definition
/// levels, places in a dictionary, and true and false.
/// </summary>
internal static class RunLengths
{
    private const int ValuesInGroup = 8;

    public static long[] Decode(ReadOnlyMemory<byte> encoded, int bitWidth, int count)
    {
        var bytes = new ByteCursor(encoded);
        var values = new long[count];
        var done = 0;
        while (done < count)
        {
            // The header's lowest bit gives the kind of run, and the rest its length.
            var header = bytes.ReadUnsigned();
            var length = (int)Math.Min(header >> 1, int.MaxValue);
            done += ulong.IsOddInteger(header)
                ? ReadPacked(bytes, bitWidth, length, values.AsSpan(done))
                : ReadRepeated(bytes, bitWidth, length, values.AsSpan(done));
        }

        return values;
    }

    /// <summary>Returns how many values it read. The padding of the last group may be absent.</summary>
    private static int ReadPacked(ByteCursor bytes, int bitWidth, long groups, Span<long> wanted)
    {
        var count = (int)Math.Min(groups * ValuesInGroup, wanted.Length);
        BitPacking.Unpack(bytes.Take(BitPacking.BytesFor(count, bitWidth)).Span, bitWidth, wanted[..count]);
        return count;
    }

    /// <summary>Returns how many values it read.</summary>
    private static int ReadRepeated(ByteCursor bytes, int bitWidth, int repeats, Span<long> wanted)
    {
        BitPacking.Unpack(bytes.Take(BitPacking.BytesFor(1, bitWidth)).Span, bitWidth, wanted[..1]);
        var count = Math.Min(repeats, wanted.Length);
        wanted[..count].Fill(wanted[0]);
        return count;
    }
}
