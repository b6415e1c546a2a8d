using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Pipeline.Engine.Storage;

/// <summary>
/// JSON whose last member, the seal, is the hash that the file has when that member is written as 64 zeros. The seal
/// is on the bytes, so it shows any change, and any later release can check it without knowing the members.
/// </summary>
internal static class SealedJson
{
    private const char BlankDigit = '0';

    /// <summary>The value of a seal that has yet to be computed.</summary>
    public static readonly string Blank = new(BlankDigit, Hashes.Length);

    private static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>What follows the seal's digits: the end of its string, of the object and of the file.</summary>
    private static ReadOnlySpan<byte> Ending => "\"\n}\n"u8;

    /// <summary>The bytes of a sealed file.</summary>
    /// <param name="value">A record whose last member is <see cref="Blank"/>.</param>
    public static byte[] Seal<T>(T value, JsonTypeInfo<T> type)
    {
        var bytes = Write(value, type);
        var seal = Hashes.Of(bytes);
        Encoding.ASCII.GetBytes(seal, SealDigits(bytes));
        return bytes;
    }

    /// <summary>A value in the layout of a sealed file, with whatever seal it already has.</summary>
    public static byte[] Write<T>(T value, JsonTypeInfo<T> type)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, Layout))
            JsonSerializer.Serialize(writer, value, type);
        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    /// <summary>Null if the file is missing or damaged.</summary>
    public static T? Read<T>(string path, JsonTypeInfo<T> type)
        where T : class
    {
        if (!File.Exists(path))
            return null;

        var bytes = Disk.ReadBytes(path);
        return IsIntact(bytes) ? JsonSerializer.Deserialize(bytes, type) : null;
    }

    /// <summary>Whether the bytes end in a seal, and match it.</summary>
    public static bool IsIntact(byte[] bytes)
    {
        if (bytes.Length < Hashes.Length + Ending.Length || !bytes.AsSpan().EndsWith(Ending))
            return false;

        var seal = Encoding.ASCII.GetString(SealDigits(bytes));
        var blanked = (byte[])bytes.Clone();
        SealDigits(blanked).Fill((byte)BlankDigit);
        return seal == Hashes.Of(blanked);
    }

    private static Span<byte> SealDigits(byte[] bytes) =>
        bytes.AsSpan(bytes.Length - Ending.Length - Hashes.Length, Hashes.Length);
}
