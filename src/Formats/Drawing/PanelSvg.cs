using Pipeline.Sdk.Figures;

namespace Pipeline.Formats.Drawing;

/// <summary>Draws one panel: the title, grid, frame and labels around its layers. Lengths are in pixels.</summary>
internal sealed class PanelSvg
{
    public const int Width = 380;

    private const int PlotHeight = 190;
    private const int RowHeight = 30;
    private const int TickLength = 4;

    // The margins around the frame. Rows are named inside the frame, so they need no room on its left.
    private const int SideMargin = 16;
    private const int LeftMarginWithAxis = 66;
    private const int TopMargin = 8;
    private const int TopMarginWithTitle = 24;
    private const int BottomMargin = 40;

    // Where each kind of text stands, from the edge of the frame or from the tick or row that it names.
    private const int TitleAbove = 8;
    private const int XTickBelow = 16;
    private const int XLabelBelow = 33;
    private const int YTickLeft = 6;
    private const int YTickBaseline = 4;
    private const int YLabelLeft = 54;
    private const int RowNameIndent = 5;
    private const int RowNameBaseline = 13;

    // How many characters fit in each kind of text.
    private const int LongestTitle = 44;
    private const int LongestTick = 9;
    private const int LongestXLabel = 52;
    private const int LongestYLabel = 36;
    private const int LongestRowName = 54;

    private readonly Panel panel;
    private readonly Palette palette;
    private readonly Frame frame;
    private readonly int left;
    private readonly int top;

    public PanelSvg(Panel panel, Palette palette)
    {
        this.panel = panel;
        this.palette = palette;

        var rows = panel.Y.Categories;
        left = rows is null ? LeftMarginWithAxis : SideMargin;
        top = panel.Title is null ? TopMargin : TopMarginWithTitle;
        var frameHeight = rows is null ? PlotHeight : RowHeight * Math.Max(1, rows.Count);
        frame = new Frame(panel, Width - left - SideMargin, frameHeight);
    }

    public int Height => top + frame.Height + BottomMargin;

    public string Draw()
    {
        var xTicks = Place(frame.XScale.Ticks(), frame.PixelX);
        var yTicks = frame.HasRows ? [] : Place(frame.YScale.Ticks(), frame.PixelY);
        var rowNames = panel.Y.Categories ?? [];
        string[] elements =
        [
            $"<g transform=\"translate({left} {top})\">",
            DrawTitle(),
            DrawGrid(xTicks, yTicks),
            DrawLayers(),
            Svg.Path("class=\"frame\"", $"M0 0h{frame.Width}v{frame.Height}H0z"),
            "<g text-anchor=\"middle\">",
            .. xTicks.Select(DrawXTick),
            DrawXLabel(),
            DrawYLabel(),
            "</g>",
            .. yTicks.Select(DrawYTick),
            .. rowNames.Select(DrawRowName),
            "</g>",
        ];
        return string.Concat(elements);
    }

    private static List<PlacedTick> Place(IEnumerable<Tick> ticks, Func<double, double> toPixel) =>
        [.. ticks.Select(tick => new PlacedTick(Svg.Round(toPixel(tick.Value)), tick.Text))];

    /// <summary>Such as "Biomass (t, log scale)".</summary>
    private static string LabelOf(Axis axis)
    {
        var notes = new List<string>();
        if (axis.Unit is not null)
            notes.Add(axis.Unit);
        if (axis.IsLog)
            notes.Add("log scale");

        var inBrackets = string.Join(", ", notes);
        return notes.Count == 0 ? axis.Label : $"{axis.Label} ({inBrackets})";
    }

    private static string DrawYTick(PlacedTick tick)
    {
        var y = Svg.Pixels(tick.Position + YTickBaseline);
        return Svg.Text($"text-anchor=\"end\" x=\"-{YTickLeft}\" y=\"{y}\"", tick.Text, LongestTick);
    }

    private static string DrawRowName(string name, int row)
    {
        var y = row * RowHeight + RowNameBaseline;
        return Svg.Text($"x=\"{RowNameIndent}\" y=\"{y}\"", name, LongestRowName);
    }

    private string DrawTitle() =>
        panel.Title is null ? "" : Svg.Text($"class=\"title\" y=\"-{TitleAbove}\"", panel.Title, LongestTitle);

    /// <summary>Each line of the grid runs a little past the frame, to make its tick mark.</summary>
    private string DrawGrid(List<PlacedTick> xTicks, List<PlacedTick> yTicks)
    {
        var uprightLength = frame.Height + TickLength;
        var upright = xTicks.Select(tick => $"M{tick.Position} 0v{uprightLength}");
        var level = yTicks.Select(tick => $"M-{TickLength} {tick.Position}H{frame.Width}");
        return Svg.Path("class=\"grid\"", string.Concat(upright.Concat(level)));
    }

    /// <summary>The layers go in an svg element of their own, which clips them to the frame.</summary>
    private string DrawLayers()
    {
        var layerSvg = new LayerSvg(frame, palette);
        var layers = string.Concat(panel.Layers.Select(layerSvg.Draw));
        return $"<svg width=\"{frame.Width}\" height=\"{frame.Height}\">{layers}</svg>";
    }

    private string DrawXTick(PlacedTick tick)
    {
        var y = frame.Height + XTickBelow;
        return Svg.Text($"x=\"{tick.Position}\" y=\"{y}\"", tick.Text, LongestTick);
    }

    private string DrawXLabel()
    {
        var x = frame.Width / 2;
        var y = frame.Height + XLabelBelow;
        return Svg.Text($"x=\"{x}\" y=\"{y}\"", LabelOf(panel.X), LongestXLabel);
    }

    private string DrawYLabel()
    {
        if (frame.HasRows)
            return "";

        var y = frame.Height / 2;
        return Svg.Text($"transform=\"translate(-{YLabelLeft} {y}) rotate(-90)\"", LabelOf(panel.Y), LongestYLabel);
    }

    /// <summary>A tick at its position along the frame.</summary>
    private readonly record struct PlacedTick(double Position, string Text);
}
