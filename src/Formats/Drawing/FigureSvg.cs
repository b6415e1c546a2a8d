using System.Text;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Drawing;

/// <summary>A figure as an SVG file. Each panel and each entry of the key is an svg element on a line of its own, so that a page can lay them out anew.</summary>
internal static class FigureSvg
{
    public const string Style =
        "svg text{font:12px sans-serif;fill:#222}svg .title{font-weight:bold}svg .grid{stroke:#e6e6e6}"
        + "svg .frame{fill:none;stroke:#888}svg .rule{stroke:#333;stroke-dasharray:3 3}";

    public const string Panel = "<svg class=\"panel\"";
    public const string Key = "<svg class=\"key\"";

    private const int KeyHeight = 20;

    public static byte[] Write(Figure figure)
    {
        var palette = new Palette(figure);
        var columns = figure.Panels.Count == 4 ? 2 : Math.Clamp(figure.Panels.Count, 1, 3);
        var lines = new List<string>();
        var (left, top) = (0, 0);
        foreach (var (sample, name) in Keys(figure, palette))
        {
            var text = Markup.Shorten(name, 48);
            var width = 42 + 7 * text.Length;
            (left, top) = left + width > columns * PanelSvg.Width && left > 0 ? (0, top + KeyHeight) : (left, top);
            lines.Add(
                $"{Key} {Place(left, top, width, KeyHeight)}>{sample}<text x=\"34\" y=\"14\">{Markup.Escape(text)}</text></svg>"
            );
            left += width;
        }

        top += left > 0 ? KeyHeight : 0;
        foreach (var row in figure.Panels.Select(panel => new PanelSvg(panel, palette)).Chunk(columns))
        {
            lines.AddRange(
                row.Select(
                    (panel, i) =>
                        $"{Panel} {Place(i * PanelSvg.Width, top, PanelSvg.Width, panel.Height)}>{panel.Draw()}</svg>"
                )
            );
            top += row.Max(panel => panel.Height);
        }

        return Encoding.UTF8.GetBytes(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" {Place(0, 0, columns * PanelSvg.Width, top)}><title>{Markup.Escape(figure.Caption)}</title><style>{Style}</style>"
                + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{string.Join('\n', lines)}\n</svg>\n"
        );
    }

    /// <param name="kind"><see cref="Panel"/> or <see cref="Key"/>.</param>
    public static string[] Parts(string svg, string kind) =>
        Array.FindAll(svg.Split('\n'), line => line.StartsWith(kind, StringComparison.Ordinal));

    private static string Place(int left, int top, int width, int height) =>
        $"x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"";

    private static IEnumerable<(string Sample, string Name)> Keys(Figure figure, Palette palette) =>
        Palette
            .Layers(figure)
            .Where(layer => layer.Label is not null)
            .DistinctBy(layer => layer.Label)
            .SelectMany(layer =>
                layer switch
                {
                    Line line => [($"<path {palette.Stroke(line)} d=\"M6 10h24\"/>", line.Label!)],
                    Dots =>
                    [
                        ($"<path fill=\"{palette.Colour(layer)}\" d=\"M18 10{palette.Shape(layer)}\"/>", layer.Label!),
                    ],
                    Zone zone => [(Swatch($"fill=\"{Palette.Tint(zone.Tone)}\""), layer.Label!)],
                    Heat => new[] { 0.04, 0.25, 1 }
                        .Select(share => share * palette.HottestCell)
                        .Select(value => (Swatch(palette.Shade(value)), $"{layer.Label} {Words.Number(value, 2)}")),
                    Rule => [("<path class=\"rule\" d=\"M6 10h24\"/>", layer.Label!)],
                    _ => [(Swatch($"fill=\"{palette.Colour(layer)}\" fill-opacity=\".45\""), layer.Label!)],
                }
            );

    private static string Swatch(string fill) => $"<path {fill} d=\"M8 4h20v12H8z\"/>";
}
