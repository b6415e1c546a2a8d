using Pipeline.Sdk.Figures;

namespace Pipeline.Formats.Drawing;

/// <summary>One panel: its frame, ticks and labels around its layers.</summary>
internal sealed class PanelSvg(Panel panel, Palette palette)
{
    public const int Width = 380;

    private const int Right = 16;
    private const int Bottom = 40;
    private const int RowHeight = 30;

    private readonly int left = panel.Y.Categories is null ? 66 : 16;
    private readonly int top = panel.Title is null ? 8 : 24;
    private readonly int frameHeight = panel.Y.Categories is { } rows ? RowHeight * Math.Max(1, rows.Count) : 190;

    public int Height => top + frameHeight + Bottom;

    public string Draw()
    {
        var hasRows = panel.Y.Categories is not null;
        var (x, y) = Scales(hasRows);
        var width = Width - left - Right;
        var layers = new LayerSvg(x, y, width, frameHeight, hasRows, palette);
        var across = x.Ticks().Select(tick => (At: Math.Round(layers.X(tick.Value), 1), tick.Text)).ToList();
        var down = hasRows
            ? []
            : y.Ticks().Select(tick => (At: Math.Round(layers.Y(tick.Value), 1), tick.Text)).ToList();
        var grid =
            string.Concat(across.Select(tick => $"M{tick.At} 0v{frameHeight + 4}"))
            + string.Concat(down.Select(tick => $"M-4 {tick.At}H{width}"));
        return string.Concat([
            $"<g transform=\"translate({left} {top})\">",
            panel.Title is null ? "" : $"<text class=\"title\" y=\"-8\">{Text(panel.Title, 44)}</text>",
            $"<path class=\"grid\" d=\"{grid}\"/><svg width=\"{width}\" height=\"{frameHeight}\">",
            .. panel.Layers.Select(layers.Draw),
            $"</svg><path class=\"frame\" d=\"M0 0h{width}v{frameHeight}H0z\"/><g text-anchor=\"middle\">",
            .. across.Select(tick => $"<text x=\"{tick.At}\" y=\"{frameHeight + 16}\">{Text(tick.Text, 9)}</text>"),
            $"<text x=\"{width / 2}\" y=\"{frameHeight + 33}\">{Text(Label(panel.X), 52)}</text>",
            hasRows
                ? ""
                : $"<text transform=\"translate(-54 {frameHeight / 2}) rotate(-90)\">{Text(Label(panel.Y), 36)}</text>",
            "</g>",
            .. down.Select(tick =>
                $"<text text-anchor=\"end\" x=\"-6\" y=\"{tick.At + 4:0.#}\">{Text(tick.Text, 9)}</text>"
            ),
            .. (panel.Y.Categories ?? []).Select(
                (name, row) => $"<text x=\"5\" y=\"{row * RowHeight + 13}\">{Text(name, 54)}</text>"
            ),
            "</g>",
        ]);
    }

    private static string Text(string text, int most) => Markup.Escape(Markup.Shorten(text, most));

    private static string Label(Axis axis) =>
        new[] { axis.Unit, axis.IsLog ? "log scale" : null }.OfType<string>().ToList() is { Count: > 0 } notes
            ? $"{axis.Label} ({string.Join(", ", notes)})"
            : axis.Label;

    private (Scale X, Scale Y) Scales(bool hasRows)
    {
        var (xs, ys) = (new List<double>(), new List<double>());
        foreach (var layer in panel.Layers)
        {
            foreach (var point in Extent(layer))
            {
                xs.Add(point.X);
                ys.Add(point.Y);
                (hasRows ? xs : ys).AddRange([point.Lower, point.Upper]);
            }
        }

        return (new Scale(panel.X, xs), new Scale(panel.Y, ys));
    }

    private static IEnumerable<Point> Extent(Layer layer) =>
        layer switch
        {
            Line line => line.Points,
            Dots dots => dots.Points,
            Bars bars => bars.Points.SelectMany(bar =>
                new Point[] { new(bar.X - bars.Width / 2, 0), new(bar.X + bars.Width / 2, bar.Y) }
            ),
            Rule rule => [new Point(rule.X ?? double.NaN, rule.Y ?? double.NaN)],
            Heat heat => heat.Cells.Select(cell => new Point(cell.X, cell.Y)),
            _ => [],
        };
}
