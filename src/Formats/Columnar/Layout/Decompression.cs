using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Snappier;

namespace Pipeline.Formats.Columnar.Layout;

/// <summary>How pages are compressed. The order is that of the format's own codes.</summary>
internal enum Codec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,

    /// <summary>LZ4 in Hadoop's frames, though some programs wrote bare blocks under this code.</summary>
    HadoopLz4,
    Zstd,
    Lz4,
}

/// <summary>Unpacks the bytes of a Parquet page.</summary>
internal static class Decompression
{
    /// <summary>A Hadoop frame begins with its unpacked length and its packed length.</summary>
    private const int FrameHeaderBytes = 2 * sizeof(int);

    /// <param name="length">How many bytes the page's header says that it unpacks to.</param>
    public static ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> packed, Codec codec, int length)
    {
        // A page of empty cells has no values, and may then have no bytes to unpack.
        if (codec == Codec.None || packed.IsEmpty)
            return packed;
        if (length < 0 || length > TableLimits.MostUnpackedBytes)
            throw new InvalidDataException("A page's length is wrong.");

        var unpacked = GC.AllocateUninitializedArray<byte>(length);
        try
        {
            if (length == 0 || UnpackInto(unpacked, packed.Span, codec) == length)
                return unpacked;
        }
        catch (Exception fault) when (fault is not TableFormatException)
        {
            // Each library reports damage with exceptions of its own.
            throw new InvalidDataException("A page cannot be unpacked.", fault);
        }

        throw new InvalidDataException("A page unpacks to the wrong length.");
    }

    /// <summary>Returns the number of bytes written.</summary>
    private static int UnpackInto(Span<byte> unpacked, ReadOnlySpan<byte> packed, Codec codec) =>
        codec switch
        {
            Codec.Zstd => UnpackZstd(unpacked, packed),
            Codec.Snappy => UnpackSnappy(unpacked, packed),
            Codec.Gzip => UnpackGzip(unpacked, packed),
            Codec.Brotli => UnpackBrotli(unpacked, packed),
            Codec.Lz4 => UnpackLz4(unpacked, packed),
            Codec.HadoopLz4 => TryUnpackFrames(unpacked, packed) ? unpacked.Length : UnpackLz4(unpacked, packed),
            _ => throw new TableFormatException(
                "it is compressed by LZO or an unknown method. Write the file again with Snappy, Zstd or gzip."
            ),
        };

    // Each library is called from a method of its own, so that it is loaded only for a file that needs it.
    private static int UnpackZstd(Span<byte> unpacked, ReadOnlySpan<byte> packed)
    {
        using var zstd = new ZstdSharp.Decompressor();
        return zstd.Unwrap(packed, unpacked);
    }

    private static int UnpackSnappy(Span<byte> unpacked, ReadOnlySpan<byte> packed) =>
        Snappy.Decompress(packed, unpacked);

    private static int UnpackGzip(Span<byte> unpacked, ReadOnlySpan<byte> packed)
    {
        using var gzip = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        return gzip.ReadAtLeast(unpacked, unpacked.Length, throwOnEndOfStream: false);
    }

    private static int UnpackBrotli(Span<byte> unpacked, ReadOnlySpan<byte> packed) =>
        BrotliDecoder.TryDecompress(packed, unpacked, out var written) ? written : 0;

    private static int UnpackLz4(Span<byte> unpacked, ReadOnlySpan<byte> packed) => LZ4Codec.Decode(packed, unpacked);

    private static bool TryUnpackFrames(Span<byte> unpacked, ReadOnlySpan<byte> packed)
    {
        while (packed.Length >= FrameHeaderBytes)
        {
            var unpackedLength = BinaryPrimitives.ReadUInt32BigEndian(packed);
            var packedLength = BinaryPrimitives.ReadUInt32BigEndian(packed[sizeof(int)..]);
            packed = packed[FrameHeaderBytes..];
            if (packedLength > packed.Length || UnpackLz4(unpacked, packed[..(int)packedLength]) != unpackedLength)
                return false;

            packed = packed[(int)packedLength..];
            unpacked = unpacked[(int)unpackedLength..];
        }

        return packed.IsEmpty && unpacked.IsEmpty;
    }
}
