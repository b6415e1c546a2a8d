using System.Buffers.Binary;

namespace Pipeline.Formats.Columnar.Layout;

/// <summary>Reads bytes in order. Reading past their end throws <see cref="InvalidDataException"/>.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    private const int BitsInGroup = 7;
    private const int GroupMask = 0x7F;

    private int position;

    public int Remaining => bytes.Length - position;

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
            throw new InvalidDataException("The bytes end too soon.");

        var taken = bytes.Slice(position, (int)count);
        position += taken.Length;
        return taken;
    }

    public ReadOnlyMemory<byte> TakeRest() => Take(Remaining);

    /// <summary>Bytes that follow their own length, which is written in four bytes.</summary>
    public ReadOnlyMemory<byte> TakeCounted() => Take(BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)).Span));

    public byte ReadByte() => Take(1).Span[0];

    /// <summary>A ULEB128 number: seven bits a byte, lowest first, with the top bit set in all but the last.</summary>
    public ulong ReadUnsigned()
    {
        ulong value = 0;
        for (var shift = 0; shift < Encodings.BitPacking.WidestValue; shift += BitsInGroup)
        {
            var group = ReadByte();
            value |= (ulong)(group & GroupMask) << shift;
            if (group <= GroupMask)
                return value;
        }

        throw new InvalidDataException("A number is too long.");
    }

    /// <summary>A ULEB128 number that counts something.</summary>
    public int ReadCount()
    {
        var count = ReadUnsigned();
        return count <= int.MaxValue ? (int)count : throw new InvalidDataException("A count is too large.");
    }

    /// <summary>A zigzag number, in which 0, 1, 2, 3 stand for 0, -1, 1, -2.</summary>
    public long ReadSigned()
    {
        var zigzag = ReadUnsigned();
        var half = (long)(zigzag >> 1);
        return ulong.IsEvenInteger(zigzag) ? half : ~half;
    }
}
