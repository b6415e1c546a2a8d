namespace Pipeline.Formats.Columnar.Encodings;

/// <summary>Whole numbers of one width, packed end to end from the lowest bit of each byte.</summary>
internal static class BitPacking
{
    public const int BitsInByte = 8;
    public const int WidestValue = 64;

    /// <summary>The bytes that so many values fill.</summary>
    public static long BytesFor(long count, int bitWidth) => (count * bitWidth + BitsInByte - 1) / BitsInByte;

    public static void Unpack(ReadOnlySpan<byte> packed, int bitWidth, Span<long> values)
    {
        if (bitWidth > WidestValue || packed.Length < BytesFor(values.Length, bitWidth))
            throw new InvalidDataException("Packed values do not fit their bytes.");

        var nextByte = 0;
        var bits = 0;
        var bitCount = 0;
        for (var i = 0; i < values.Length; i++)
        {
            long value = 0;
            for (var filled = 0; filled < bitWidth; )
            {
                if (bitCount == 0)
                {
                    bits = packed[nextByte++];
                    bitCount = BitsInByte;
                }

                var taken = Math.Min(bitCount, bitWidth - filled);
                var mask = (1 << taken) - 1;
                value |= (long)(bits & mask) << filled;
                filled += taken;
                bits >>= taken;
                bitCount -= taken;
            }

            values[i] = value;
        }
    }
}
