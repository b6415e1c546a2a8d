using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Storage;

/// <summary>
/// SHA-256 hashes in lower-case hexadecimal. The encodings here are part of the store's format, which docs/store.md
/// describes, so they must not change.
/// </summary>
internal static class Hashes
{
    /// <summary>The number of digits in a hash.</summary>
    public const int Length = 64;

    public static bool IsHash(string text) => text.Length == Length && text.All(char.IsAsciiHexDigitLower);

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string OfFile(string path)
    {
        using var stream = Disk.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>The hash of a list of texts. Each follows its length, so no two lists have the same encoding.</summary>
    public static string Of(params IEnumerable<string> texts)
    {
        using var encoder = new Encoder();
        foreach (var text in texts)
            encoder.AddText(text);
        return encoder.Finish();
    }

    /// <summary>The hash of a table's names, types and values, which does not depend on any file format.</summary>
    public static string Of(Table table)
    {
        using var encoder = new Encoder();
        encoder.AddInteger(table.Columns.Count);
        encoder.AddInteger(table.RowCount);
        foreach (var column in table.Columns)
        {
            encoder.AddText(column.Name);
            encoder.AddText(column.Type.ToString().ToLowerInvariant());
            if (column.Type == ColumnType.Number)
                encoder.AddCellsAsBits(column);
            else
                encoder.AddCellsAsText(column);
        }

        return encoder.Finish();
    }

    /// <summary>Feeds integers and texts to a hash. It buffers them, because each call to the hash is costly.</summary>
    private sealed class Encoder : IDisposable
    {
        private const int BufferBytes = 1 << 16;

        /// <summary>No text has this length, and as a number's bits it is a NaN, which no table holds.</summary>
        private const long MissingCell = -1;

        private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        private readonly ArrayBufferWriter<byte> pending = new();

        public void AddInteger(long integer)
        {
            if (pending.WrittenCount > BufferBytes)
                Flush();
            BinaryPrimitives.WriteInt64LittleEndian(pending.GetSpan(sizeof(long)), integer);
            pending.Advance(sizeof(long));
        }

        public void AddText(string text)
        {
            AddInteger(Encoding.UTF8.GetByteCount(text));
            Encoding.UTF8.GetBytes(text, pending);
        }

        public void AddCellsAsBits(Column column)
        {
            foreach (var cell in column.Numbers)
                AddInteger(double.IsNaN(cell) ? MissingCell : BitConverter.DoubleToInt64Bits(cell));
        }

        public void AddCellsAsText(Column column)
        {
            for (var row = 0; row < column.Length; row++)
            {
                var text = column.Text(row);
                if (text is null)
                    AddInteger(MissingCell);
                else
                    AddText(text);
            }
        }

        public string Finish()
        {
            Flush();
            return Convert.ToHexStringLower(hash.GetHashAndReset());
        }

        public void Dispose() => hash.Dispose();

        private void Flush()
        {
            hash.AppendData(pending.WrittenSpan);
            pending.ResetWrittenCount();
        }
    }
}
