using System.Text;

namespace Pipeline.Formats.Delimited;

/// <param name="Encoding">The name of the encoding that was detected.</param>
internal sealed record DecodedText(string Text, string Encoding)
{
    /// <summary>Whether nothing marked the encoding, so that accented letters could be wrong.</summary>
    public bool IsGuess => Encoding == TextDecoding.Windows1252;
}

/// <summary>Turns a text file's bytes into text, as editors and spreadsheets save it.</summary>
internal static class TextDecoding
{
    public const string Windows1252 = "Windows-1252";

    /// <summary>Null if the bytes are not text.</summary>
    public static DecodedText? Decode(ReadOnlySpan<byte> bytes)
    {
        DecodedText decoded = bytes switch
        {
            [0xFF, 0xFE, 0, 0, .. var rest] => new(Encoding.UTF32.GetString(rest), "UTF-32"),
            [0xFF, 0xFE, .. var rest] => new(Encoding.Unicode.GetString(rest), "UTF-16"),
            [0xFE, 0xFF, .. var rest] => new(Encoding.BigEndianUnicode.GetString(rest), "UTF-16"),
            [not 0, 0, not 0, 0, ..] => new(Encoding.Unicode.GetString(bytes), "UTF-16"),
            [0, not 0, 0, not 0, ..] => new(Encoding.BigEndianUnicode.GetString(bytes), "UTF-16"),
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => new(Encoding.UTF8.GetString(bytes), "UTF-8"),
            _ => new(
                CodePagesEncodingProvider
                    .Instance.GetEncoding(1252)!
                    .GetString(bytes is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : bytes),
                Windows1252
            ),
        };

        // Old DOS programs end a file with Ctrl-Z.
        var text = decoded.Text.TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0', StringComparison.Ordinal) ? null : decoded with { Text = text };
    }
}
