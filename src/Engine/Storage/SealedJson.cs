using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Pipeline.Engine.Storage;

/// <summary>
/// JSON whose last member is a hash of the file itself, taken with that hash written as 64 zeros.
/// The seal is on the bytes, so it shows any change, and any later release can check it without knowing the members.
/// </summary>
internal static class SealedJson
{
    public static readonly string Blank = new('0', Hashes.Length);

    private static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static ReadOnlySpan<byte> Ending => "\"\n}\n"u8;

    /// <param name="value">Its last member is <see cref="Blank"/>.</param>
    public static byte[] Seal<T>(T value, JsonTypeInfo<T> type)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, Layout))
            JsonSerializer.Serialize(writer, value, type);
        stream.WriteByte((byte)'\n');

        var bytes = stream.ToArray();
        Encoding.ASCII.GetBytes(Hashes.Of(bytes), SealIn(bytes));
        return bytes;
    }

    /// <summary>Null if the file is missing or damaged.</summary>
    public static T? Read<T>(string path, JsonTypeInfo<T> type)
        where T : class =>
        File.Exists(path) && File.ReadAllBytes(path) is var bytes && IsIntact(bytes)
            ? JsonSerializer.Deserialize(bytes, type)
            : null;

    public static bool IsIntact(byte[] bytes)
    {
        if (bytes.Length < Hashes.Length + Ending.Length || !bytes.AsSpan().EndsWith(Ending))
            return false;

        var blanked = (byte[])bytes.Clone();
        SealIn(blanked).Fill((byte)'0');
        return Encoding.ASCII.GetString(SealIn(bytes)) == Hashes.Of(blanked);
    }

    private static Span<byte> SealIn(byte[] bytes) =>
        bytes.AsSpan(bytes.Length - Ending.Length - Hashes.Length, Hashes.Length);
}
