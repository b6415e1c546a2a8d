using System.Text;
using Pipeline.Sdk.Figures;

namespace Pipeline.Formats.Drawing;

/// <summary>Draws layers within a panel's frame, whose top left corner is the origin.</summary>
/// <param name="hasRows">Whether y is categories, from the top down.</param>
internal sealed class LayerSvg(Scale x, Scale y, double width, double height, bool hasRows, Palette palette)
{
    /// <summary>How far below the middle of its row a mark lies, to leave room for the row's name.</summary>
    private const double Drop = 6;

    public double X(double value) => x.Share(value) * width;

    public double Y(double value) => (hasRows ? y.Share(value) : 1 - y.Share(value)) * height;

    public string Draw(Layer layer) =>
        layer switch
        {
            Line line => DrawLine(line),
            Dots dots => DrawDots(dots),
            Bars bars => $"<path fill=\"{palette.Colour(bars)}\" fill-opacity=\".45\" d=\""
                + string.Concat(
                    bars.Points.Where(Shows)
                        .Select(bar => Box(bar.X - 0.47 * bars.Width, bar.X + 0.47 * bars.Width, 0, bar.Y))
                )
                + "\"/>",
            Rule rule =>
                $"<path class=\"rule\" d=\"{(rule.X is { } at ? $"M{X(at):0.#} 0V{height}" : "")}{(rule.Y is { } level ? $"M0 {Y(level):0.#}H{width}" : "")}\"/>",
            Zone zone =>
                $"<path fill=\"{Palette.Tint(zone.Tone)}\" d=\"{Box(zone.Left, zone.Right, zone.Bottom, zone.Top)}\"/>",
            Heat heat => string.Concat(
                heat.Cells.Where(cell => cell.Value > 1e-4 * palette.HottestCell)
                    .Select(cell =>
                        $"<path {palette.Shade(cell.Value)} d=\"{Box(cell.X - 0.5, cell.X + 0.5, cell.Y - 0.5, cell.Y + 0.5)}\"/>"
                    )
            ),
            _ => "",
        };

    private bool Shows(Point point) => x.Shows(point.X) && y.Shows(point.Y);

    private string Box(double left, double right, double bottom, double top) =>
        $"M{X(left):0.#} {Y(bottom):0.#}H{X(right):0.#}V{Y(top):0.#}H{X(left):0.#}z";

    private string DrawLine(Line line)
    {
        var banded = line.Points.Where(point => x.Shows(point.X) && !double.IsNaN(point.Lower + point.Upper)).ToList();
        var band =
            banded.Count < 2
                ? ""
                : $"<path fill=\"{palette.Colour(line)}\" fill-opacity=\".18\" d=\""
                    + Path([
                        .. banded.Select(point => (X(point.X), Y(point.Upper))),
                        .. banded.Select(point => (X(point.X), Y(point.Lower))).Reverse(),
                    ])
                    + "z\"/>";
        return $"{band}<path {palette.Stroke(line)} d=\"{Path([.. line.Points.Select(point => Shows(point) ? (X(point.X), Y(point.Y)) : (double.NaN, double.NaN))])}\"/>";
    }

    /// <summary>A point within a level stretch is left out, which shrinks a run's long tails of zeros.</summary>
    private static string Path(List<(double X, double Y)> points)
    {
        var path = new StringBuilder();
        for (var i = 0; i < points.Count; i++)
        {
            var starts = i == 0 || double.IsNaN(points[i - 1].X);
            var isLevel =
                !starts
                && i + 1 < points.Count
                && Row(i - 1) == Row(i)
                && Row(i + 1) == Row(i)
                && (points[i].X - points[i - 1].X) * (points[i + 1].X - points[i].X) > 0;
            if (!double.IsNaN(points[i].X) && !isLevel)
                path.Append(starts ? 'M' : ' ').Append(Math.Round(points[i].X, 1)).Append(' ').Append(Row(i));
        }

        return path.ToString();

        double Row(int i) => Math.Round(points[i].Y, 1);
    }

    /// <summary>A whisker with one end unknown runs off the panel, since the data set no limit there.</summary>
    private string DrawDots(Dots dots)
    {
        var (marks, whiskers) = (new StringBuilder(), new StringBuilder());
        foreach (var point in dots.Points.Where(Shows))
        {
            var (across, down) = (Math.Round(X(point.X), 1), Math.Round(Y(point.Y) + (hasRows ? Drop : 0), 1));
            marks.Append('M').Append(across).Append(' ').Append(down).Append(palette.Shape(dots));
            var (lower, upper) = (
                double.IsNaN(point.Lower) ? double.NegativeInfinity : point.Lower,
                double.IsNaN(point.Upper) ? double.PositiveInfinity : point.Upper
            );
            if (!double.IsNaN(point.Lower) || !double.IsNaN(point.Upper))
                whiskers.Append(
                    hasRows ? $"M{X(lower):0.#} {down}H{X(upper):0.#}" : $"M{across} {Y(lower):0.#}V{Y(upper):0.#}"
                );
        }

        return (
                whiskers.Length > 0
                    ? $"<path stroke=\"{palette.Colour(dots)}\" stroke-opacity=\".7\" d=\"{whiskers}\"/>"
                    : ""
            )
            + $"<path fill=\"{palette.Colour(dots)}\" fill-opacity=\"{(dots.Points.Count > 150 ? ".25" : ".9")}\" {(dots.Points.Count == 1 ? $"stroke=\"{palette.Colour(dots)}\" stroke-width=\"4\" " : "")}d=\"{marks}\"/>";
    }
}
