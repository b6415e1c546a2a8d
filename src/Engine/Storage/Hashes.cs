using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Storage;

/// <summary>SHA-256 in lower-case hexadecimal. The encodings here are part of the store's format.</summary>
internal static class Hashes
{
    public const int Length = 64;

    public static bool IsHash(string text) => text.Length == Length && text.All(char.IsAsciiHexDigitLower);

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string OfFile(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>Each text follows its length, so no two lists have the same encoding.</summary>
    public static string Of(params IEnumerable<string> texts)
    {
        using var encoder = new Encoder();
        foreach (var text in texts)
            encoder.Add(text);
        return encoder.Finish();
    }

    /// <summary>A table's names, types and values, whatever file holds them.</summary>
    public static string Of(Table table)
    {
        using var encoder = new Encoder();
        encoder.Add(table.Columns.Count);
        encoder.Add(table.RowCount);
        foreach (var column in table.Columns)
        {
            encoder.Add(column.Name);
            encoder.Add(column.Type.ToString().ToLowerInvariant());
            if (column.Type == ColumnType.Number)
            {
                foreach (var cell in column.Cells<double?>())
                    encoder.AddCell(cell is { } number ? BitConverter.DoubleToInt64Bits(number) : null);
                continue;
            }

            for (var row = 0; row < column.Length; row++)
                encoder.AddCell(column.Text(row));
        }

        return encoder.Finish();
    }

    private sealed class Encoder : IDisposable
    {
        private const int FlushAt = 1 << 16;

        private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        private readonly System.Buffers.ArrayBufferWriter<byte> pending = new();

        public void Add(long number)
        {
            if (pending.WrittenCount > FlushAt)
                Flush();
            BinaryPrimitives.WriteInt64LittleEndian(pending.GetSpan(sizeof(long)), number);
            pending.Advance(sizeof(long));
        }

        public void Add(string text)
        {
            Add(Encoding.UTF8.GetByteCount(text));
            Encoding.UTF8.GetBytes(text, pending);
        }

        /// <summary>A missing cell is a length of -1, which is also the bits of a NaN that no table holds.</summary>
        public void AddCell(long? bits) => Add(bits ?? -1);

        public void AddCell(string? text)
        {
            if (text is null)
                Add(-1);
            else
                Add(text);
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
