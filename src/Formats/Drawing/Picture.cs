using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Pipeline.Formats.Drawing;

/// <summary>
/// A picture that another program drew, in a form that can run nothing. An SVG file may hold a script, so it is put
/// inside one of our own as an image. Browsers run no script in an image, and let it fetch nothing.
/// </summary>
internal sealed partial record Picture(byte[] Content, string Extension)
{
    /// <summary>An SVG file's opening tag comes within this many bytes.</summary>
    private const int BytesInspected = 8192;

    /// <summary>The shape of an SVG file that states none.</summary>
    private const string UsualViewBox = "0 0 800 600";

    private static ReadOnlySpan<byte> PngSignature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    private static ReadOnlySpan<byte> JpegSignature => [0xFF, 0xD8, 0xFF];

    /// <summary>Null unless the file's content is that of a PNG, a JPEG or an SVG, whatever its name.</summary>
    public static Picture? Of(byte[] file)
    {
        if (file.AsSpan().StartsWith(PngSignature))
            return new Picture(file, ".png");
        if (file.AsSpan().StartsWith(JpegSignature))
            return new Picture(file, ".jpg");

        var start = Encoding.UTF8.GetString(file, 0, Math.Min(file.Length, BytesInspected));
        var tag = SvgTag().Match(start);
        return tag.Success ? new Picture(Enclosed(file, tag.Value), ".svg") : null;
    }

    /// <summary>A picture's file as a URL that holds it whole.</summary>
    public static string DataUrl(byte[] file) => $"data:{MediaType(file)};base64,{Convert.ToBase64String(file)}";

    private static string MediaType(ReadOnlySpan<byte> file)
    {
        if (file.StartsWith(PngSignature))
            return "image/png";
        return file.StartsWith(JpegSignature) ? "image/jpeg" : "image/svg+xml";
    }

    private static byte[] Enclosed(byte[] svg, string itsTag) =>
        Encoding.UTF8.GetBytes(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{ViewBoxOf(itsTag)}\">"
                + $"<image width=\"100%\" height=\"100%\" href=\"{DataUrl(svg)}\"/></svg>\n"
        );

    /// <summary>Only digits are taken from the tag, so nothing else of it reaches our own markup.</summary>
    private static string ViewBoxOf(string tag)
    {
        var size = ViewBoxSize().Match(tag);
        var width = size.Success ? size.Groups["width"].Value : Attribute(tag, "width");
        var height = size.Success ? size.Groups["height"].Value : Attribute(tag, "height");
        return IsPositive(width) && IsPositive(height) ? $"0 0 {width} {height}" : UsualViewBox;
    }

    private static string Attribute(string tag, string name) =>
        Length().Matches(tag).FirstOrDefault(length => length.Groups["name"].Value == name)?.Groups["size"].Value ?? "";

    private static bool IsPositive(string digits) =>
        double.TryParse(digits, CultureInfo.InvariantCulture, out var number) && number > 0;

    [GeneratedRegex(@"<svg\b[^>]*>")]
    private static partial Regex SvgTag();

    [GeneratedRegex("""viewBox=["'][-0-9.]+[ ,]+[-0-9.]+[ ,]+(?<width>[0-9.]+)[ ,]+(?<height>[0-9.]+)""")]
    private static partial Regex ViewBoxSize();

    [GeneratedRegex("""\s(?<name>width|height)=["'](?<size>[0-9.]+)[a-z]*["']""")]
    private static partial Regex Length();
}
