using Pipeline.Formats.Columnar.Layout;

namespace Pipeline.Formats.Columnar.Encodings;

/// <summary>Parquet's three delta encodings, which store how each value differs from the one before.</summary>
internal static class Deltas
{
    /// <summary>
    /// DELTA_BINARY_PACKED. Each block gives its least step, and each of its miniblocks packs the excess of each step
    /// over that. Sums wrap around, so values of 32 bits are right only in their lowest 32.
    /// </summary>
    public static long[] ReadIntegers(ByteCursor bytes, int count)
    {
        var blockLength = bytes.ReadCount();
        var miniblocksInBlock = bytes.ReadCount();
        var storedCount = bytes.ReadCount();
        if (miniblocksInBlock == 0 || blockLength < miniblocksInBlock || storedCount != count)
            throw new InvalidDataException("The header of a run of deltas is wrong.");

        var values = new long[count];
        values[0] = bytes.ReadSigned();
        var miniblockLength = blockLength / miniblocksInBlock;
        var done = 1;
        while (done < count)
        {
            var leastStep = bytes.ReadSigned();
            var bitWidths = bytes.Take(miniblocksInBlock).Span;
            for (var i = 0; i < bitWidths.Length && done < count; i++)
            {
                // The last miniblock is padded to its full length, though some programs omit that at a page's end.
                var packed = bytes.Take(Math.Min(BitPacking.BytesFor(miniblockLength, bitWidths[i]), bytes.Remaining));
                var end = done + Math.Min(miniblockLength, count - done);
                BitPacking.Unpack(packed.Span, bitWidths[i], values.AsSpan(done..end));
                for (; done < end; done++)
                    values[done] += values[done - 1] + leastStep;
            }
        }

        return values;
    }

    /// <summary>DELTA_LENGTH_BYTE_ARRAY: all the lengths, and then all the bytes.</summary>
    public static ReadOnlyMemory<byte>[] ReadByLength(ByteCursor bytes, int count) =>
        Array.ConvertAll(ReadIntegers(bytes, count), length => bytes.Take((int)length));

    /// <summary>DELTA_BYTE_ARRAY: how many bytes each value shares with the one before, and then the rest.</summary>
    public static ReadOnlyMemory<byte>[] ReadByPrefix(ByteCursor bytes, int count)
    {
        var prefixLengths = ReadIntegers(bytes, count);
        var values = ReadByLength(bytes, count);
        var previous = ReadOnlyMemory<byte>.Empty;
        long totalLength = 0;
        for (var i = 0; i < count; i++)
        {
            var prefix = new ByteCursor(previous).Take((int)prefixLengths[i]);
            totalLength += prefix.Length;
            if (totalLength > TableLimits.MostUnpackedBytes)
                throw new InvalidDataException("A page unpacks to far more than any program writes.");

            byte[] value = [.. prefix.Span, .. values[i].Span];
            values[i] = value;
            previous = value;
        }

        return values;
    }
}
