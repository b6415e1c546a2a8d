using System.Text;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>The report's figures. Their panels flow to fit the screen.</summary>
internal sealed class ReportFigures(Store store)
{
    /// <summary>Figures past this many bytes are linked and not drawn, which keeps a report under 10 MB.</summary>
    private const int MostBytes = 6_000_000;

    private const int MostOpenPanels = 40;

    private int room = MostBytes;

    public Html Write(IEnumerable<IGrouping<string, StageRecord>> stages, HashSet<string> reported) =>
        Html.Each(stages, same =>
        {
            var drawing = same.Where(stage => stage.Figures.Count > 0).ToList();
            return drawing.Count <= Report.MostOpen
                ? Html.Each(drawing, stage =>
                    Html.Of(
                        $"<h3>{stage.Id} <span class=\"quiet\">({stage.Uses})</span></h3>{Html.Each(stage.Figures, Draw)}"
                    )
                )
                : Html.Fold(
                    $"{same.Key}: {Words.Count(drawing.Count, "instance")}",
                    Html.Each(drawing.Take(1000), stage => Html.Fold(stage.Id, Html.Each(stage.Figures, Draw))),
                    reported.Contains(same.Key)
                );
        });

    public static Html Inline(byte[] file, string caption)
    {
        var svg = Encoding.UTF8.GetString(file);
        var panels = FigureSvg.Parts(svg, FigureSvg.Panel);
        var layout =
            panels.Length is 1 or 2 or 4 ? "few"
            : panels.Length > MostOpenPanels ? "many"
            : "";
        var drawn = Html.Of(
            $"<div class=\"keys\">{new Html(string.Concat(FigureSvg.Parts(svg, FigureSvg.Key)))}</div>"
                + $"<div class=\"panels {layout}\" role=\"img\" aria-label=\"{caption}\">{new Html(string.Join('\n', panels))}</div>"
        );
        return panels.Length > MostOpenPanels ? Html.Fold($"Show its {panels.Length} panels", drawn) : drawn;
    }

    private Html Draw(FigureRecord figure)
    {
        var caption = Html.Of(
            $"<figcaption>{figure.Caption} <a href=\"{Html.Link(figure.Path)}\">SVG</a></figcaption>"
        );
        if (room <= 0 || store.ReadObject(figure.Sha256) is not { } bytes || (room -= bytes.Length) < 0)
            return Html.Of(
                $"<figure>{caption}<p class=\"quiet\">This page has no room for it. Its file is in the run's folder.</p></figure>\n"
            );
        return Html.Of($"<figure>{caption}{Inline(bytes, figure.Caption)}</figure>\n");
    }
}
