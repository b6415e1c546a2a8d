using Pipeline.Sdk.Figures;

namespace Pipeline.Formats.Drawing;

/// <summary>How each layer of a figure looks. Dashes and shapes differ as well as colours, so that a figure survives printing in grey.</summary>
internal sealed class Palette(Figure figure)
{
    /// <summary>The colours of Okabe and Ito (2008), which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];
    private static readonly string[] Dashes = ["none", "6 3", "2 2", "8 2 2 2", "11 3"];

    /// <summary>A disc, a square, a triangle and a diamond, each from its centre.</summary>
    private static readonly string[] Shapes =
    [
        "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
        "m-2.6-2.6h5.2v5.2h-5.2z",
        "m0-3.6l3.4 6h-6.8z",
        "m0-3.6l3.4 3.6-3.4 3.6-3.4-3.6z",
    ];

    private readonly List<string?> labels =
    [
        .. Layers(figure)
            .Where(layer => layer is Line or Dots or Bars && !layer.IsNeutral)
            .Select(layer => layer.Label)
            .Distinct(),
    ];

    public double HottestCell { get; } =
        Layers(figure)
            .OfType<Heat>()
            .SelectMany(heat => heat.Cells)
            .Select(cell => cell.Value)
            .Where(double.IsFinite)
            .Append(0)
            .Max();

    public static IEnumerable<Layer> Layers(Figure figure) => figure.Panels.SelectMany(panel => panel.Layers);

    public static string Tint(Tone tone) =>
        tone switch
        {
            Tone.Good => "#CDEBE6",
            Tone.Caution => "#FDF6C3",
            _ => "#F2C4A8",
        };

    public string Colour(Layer layer) => layer.IsNeutral ? "#555" : Colours[Index(layer) % Colours.Length];

    public string Shape(Layer layer) => Shapes[Index(layer) % Shapes.Length];

    public string Stroke(Line line) =>
        $"fill=\"none\" stroke=\"{Colour(line)}\" stroke-linejoin=\"round\" "
        + (
            line.IsThin
                ? "stroke-width=\".7\""
                : $"stroke-width=\"1.8\" stroke-dasharray=\"{Dashes[Index(line) % Dashes.Length]}\""
        );

    /// <summary>By the square root, so that small values still show.</summary>
    public string Shade(double value) =>
        $"fill=\"#08306B\" fill-opacity=\"{(HottestCell > 0 ? Math.Sqrt(Math.Max(0, value) / HottestCell) : 0):.00}\"";

    private int Index(Layer layer) => Math.Max(0, layer.IsNeutral ? 0 : labels.IndexOf(layer.Label));
}
