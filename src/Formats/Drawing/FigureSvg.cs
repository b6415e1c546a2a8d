using System.Text;
using Pipeline.Sdk.Figures;

namespace Pipeline.Formats.Drawing;

/// <summary>
/// Writes a figure as an SVG file, with its key above a grid of panels. Each panel and each entry of the key is an svg
/// element on a line of its own, so that a page can take them out and lay them out again.
/// </summary>
internal static class FigureSvg
{
    public const string Style =
        "svg text{font:12px sans-serif;fill:#222}svg .title{font-weight:bold}svg .grid{stroke:#e6e6e6}"
        + "svg .frame{fill:none;stroke:#888}svg .rule{stroke:#333;stroke-dasharray:3 3}";

    /// <summary>How the line of a panel begins.</summary>
    public const string Panel = "<svg class=\"panel\"";

    /// <summary>How the line of an entry of the key begins.</summary>
    public const string Key = "<svg class=\"key\"";

    private const int MostColumns = 3;
    private const string Background = "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>";

    public static byte[] Write(Figure figure)
    {
        var layers = figure.Panels.SelectMany(panel => panel.Layers).ToList();
        var palette = new Palette(layers);
        var columns = ColumnCount(figure.Panels.Count);
        var width = columns * PanelSvg.Width;

        var key = LayOutKey(KeyEntry.For(layers, palette), width);
        var panels = LayOutPanels(figure.Panels.Select(panel => new PanelSvg(panel, palette)), columns, key.Bottom);

        var viewport = Svg.Viewport(0, 0, width, panels.Bottom);
        var title = Markup.Escape(figure.Caption);
        var body = string.Join('\n', key.Lines.Concat(panels.Lines));
        return Encoding.UTF8.GetBytes(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" {viewport}>"
                + $"<title>{title}</title><style>{Style}</style>{Background}\n{body}\n</svg>\n"
        );
    }

    /// <summary>The panels, or the entries of the key, of a file that <see cref="Write"/> made.</summary>
    /// <param name="kind"><see cref="Panel"/> or <see cref="Key"/>.</param>
    public static string[] Parts(string svg, string kind) =>
        Array.FindAll(svg.Split('\n'), line => line.StartsWith(kind, StringComparison.Ordinal));

    /// <summary>Four panels make a square, and not a row of three with one left over.</summary>
    private static int ColumnCount(int panelCount) => panelCount == 4 ? 2 : Math.Clamp(panelCount, 1, MostColumns);

    /// <summary>Sets the entries from left to right, and starts a new row when one is full.</summary>
    private static Layout LayOutKey(IEnumerable<KeyEntry> entries, int width)
    {
        var lines = new List<string>();
        var left = 0;
        var top = 0;
        foreach (var entry in entries)
        {
            if (left > 0 && left + entry.Width > width)
            {
                left = 0;
                top += KeyEntry.Height;
            }

            var viewport = Svg.Viewport(left, top, entry.Width, KeyEntry.Height);
            lines.Add($"{Key} {viewport}>{entry.Draw()}</svg>");
            left += entry.Width;
        }

        return new Layout(lines, Bottom: lines.Count == 0 ? 0 : top + KeyEntry.Height);
    }

    private static Layout LayOutPanels(IEnumerable<PanelSvg> panels, int columns, int top)
    {
        var lines = new List<string>();
        foreach (var row in panels.Chunk(columns))
        {
            foreach (var (column, panel) in row.Index())
            {
                var viewport = Svg.Viewport(column * PanelSvg.Width, top, PanelSvg.Width, panel.Height);
                lines.Add($"{Panel} {viewport}>{panel.Draw()}</svg>");
            }

            top += row.Max(panel => panel.Height);
        }

        return new Layout(lines, Bottom: top);
    }

    /// <summary>Some lines of the file, and how far down the figure they reach.</summary>
    private sealed record Layout(List<string> Lines, int Bottom);
}
