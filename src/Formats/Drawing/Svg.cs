using System.Globalization;

namespace Pipeline.Formats.Drawing;

/// <summary>
/// Writes the SVG elements that figures are made of. Lengths are in pixels. In a path's data, M moves to a point, H and
/// V draw a level or an upright line, and z closes the shape. A letter in lower case takes a distance, not a position.
/// </summary>
internal static class Svg
{
    public static string Path(string attributes, string data) => $"<path {attributes} d=\"{data}\"/>";

    /// <summary>A text element. Its text is escaped, and is shortened to so many characters.</summary>
    public static string Text(string attributes, string text, int longest) =>
        $"<text {attributes}>{Markup.Escape(Shorten(text, longest))}</text>";

    /// <summary>The attributes that place an svg element and give it coordinates of its own.</summary>
    public static string Viewport(int left, int top, int width, int height) =>
        $"x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"";

    /// <summary>A coordinate as text, to a tenth of a pixel. More digits would only make files larger.</summary>
    public static string Pixels(double coordinate) => coordinate.ToString("0.#", CultureInfo.InvariantCulture);

    /// <summary>A coordinate to a tenth of a pixel.</summary>
    public static double Round(double coordinate) => Math.Round(coordinate, 1);

    /// <summary>Cuts long text in the middle, because long names often differ only at one end.</summary>
    public static string Shorten(string text, int longest)
    {
        if (text.Length <= longest)
            return text;

        var headLength = longest / 2;
        var tailLength = longest - headLength - 1;
        return $"{text[..headLength]}…{text[^tailLength..]}";
    }
}
