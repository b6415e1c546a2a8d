using Pipeline.Formats.Columnar.Encodings;

namespace Pipeline.Formats.Columnar.Layout;

/// <summary>The checksum of gzip (RFC 1952), which Spark and some other programs write for each page.</summary>
internal static class Crc32
{
    /// <summary>The divisor, with its lowest bit first.</summary>
    private const uint Polynomial = 0xEDB88320;

    private static readonly uint[] RemainderByByte = [.. Enumerable.Range(0, byte.MaxValue + 1).Select(RemainderOf)];

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        var remainder = uint.MaxValue;
        foreach (var next in bytes)
            remainder = RemainderByByte[(byte)remainder ^ next] ^ (remainder >> BitPacking.BitsInByte);
        return ~remainder;
    }

    private static uint RemainderOf(int value)
    {
        var remainder = (uint)value;
        for (var bit = 0; bit < BitPacking.BitsInByte; bit++)
            remainder = uint.IsOddInteger(remainder) ? Polynomial ^ (remainder >> 1) : remainder >> 1;
        return remainder;
    }
}
