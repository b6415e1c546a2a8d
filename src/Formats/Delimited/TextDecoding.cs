using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Pipeline.Formats.Delimited;

/// <summary>A file's text, with the name of the encoding that was detected.</summary>
internal sealed record DecodedText(string Text, string Encoding)
{
    /// <summary>Whether nothing marked the encoding, so that accented letters could be wrong.</summary>
    public bool IsGuess => Encoding is TextDecoding.Windows1252 or TextDecoding.Mixed;
}

/// <summary>Turns a text file's bytes into text, in any of the encodings that editors and spreadsheets use.</summary>
internal static class TextDecoding
{
    public const string Windows1252 = "Windows-1252";
    public const string Mixed = "a mixture of UTF-8 and Windows-1252";

    private const int Windows1252CodePage = 1252;
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>The first byte in UTF-8 of the accented letters from À to ÿ.</summary>
    private const byte AccentedLetterLead = 0xC3;

    /// <summary>Ctrl-Z, with which old DOS programs end a file.</summary>
    private const char DosEndOfFile = '\u001A';

    /// <summary>Null if the bytes are not text.</summary>
    public static DecodedText? Decode(ReadOnlySpan<byte> bytes)
    {
        var decoded = DecodeMarked(bytes) ?? DecodeUnmarkedUtf16(bytes) ?? DecodeUtf8OrWindows1252(bytes);
        var text = decoded.Text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile);
        var isBinary = text.Contains('\0', StringComparison.Ordinal);
        return isBinary ? null : decoded with { Text = text };
    }

    /// <summary>Null unless the bytes begin with the byte order mark of UTF-32 or UTF-16.</summary>
    private static DecodedText? DecodeMarked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, .. var rest] => new(Encoding.UTF32.GetString(rest), "UTF-32"),
            [0xFF, 0xFE, .. var rest] => new(Encoding.Unicode.GetString(rest), "UTF-16"),
            [0xFE, 0xFF, .. var rest] => new(Encoding.BigEndianUnicode.GetString(rest), "UTF-16"),
            _ => null,
        };

    /// <summary>In UTF-16, every other byte of Latin text is 0. Null unless the first two characters are so.</summary>
    private static DecodedText? DecodeUnmarkedUtf16(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [not 0, 0, not 0, 0, ..] => new(Encoding.Unicode.GetString(bytes), "UTF-16"),
            [0, not 0, 0, not 0, ..] => new(Encoding.BigEndianUnicode.GetString(bytes), "UTF-16"),
            _ => null,
        };

    private static DecodedText DecodeUtf8OrWindows1252(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
            return new DecodedText(Encoding.UTF8.GetString(bytes), "UTF-8");

        // A file can have UTF-8's mark and still not be UTF-8. The mark would then be read as three letters.
        var utf8Mark = Encoding.UTF8.Preamble;
        if (bytes.StartsWith(utf8Mark))
            bytes = bytes[utf8Mark.Length..];

        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(Windows1252CodePage)!;
        if (HasAccentedLetterInUtf8(bytes))
            return new DecodedText(DecodeMixed(bytes, encoding), Mixed);
        return new DecodedText(encoding.GetString(bytes), Windows1252);
    }

    /// <summary>In Windows-1252 such a letter would be Ã and then a symbol, which no one writes.</summary>
    private static bool HasAccentedLetterInUtf8(ReadOnlySpan<byte> bytes)
    {
        for (var index = 0; index < bytes.Length - 1; index++)
        {
            if (bytes[index] == AccentedLetterLead && Utf8.IsValid(bytes.Slice(index, 2)))
                return true;
        }

        return false;
    }

    /// <summary>Rows that were added in another editor must not turn one stream's name into two.</summary>
    private static string DecodeMixed(ReadOnlySpan<byte> bytes, Encoding fallback)
    {
        var text = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            var rest = text.AsSpan(length);
            var status = Utf8.ToUtf16(bytes, rest, out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
                return new string(text, 0, length);

            length += fallback.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }
}
