using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Drawing;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>The report's figures, drawn in the page for as long as it has room.</summary>
internal sealed class FiguresSection(Store store)
{
    /// <summary>Figures past this many bytes are linked and not drawn, which keeps a report under 10 MB.</summary>
    private const int MostBytes = 6_000_000;

    /// <summary>A stage's instances past this many are not even linked.</summary>
    private const int MostInstances = 1000;

    private static readonly Template FiguresTemplate = Template.Load("figures.html");
    private static readonly Template FigureTemplate = Template.Load("figure.html");
    private static readonly Template PictureTemplate = Template.Load("picture.html");

    private int bytesLeft = MostBytes;

    /// <param name="stages">The earlier have first call on the page's room.</param>
    public Html Render(IReadOnlyList<StageInstances> stages)
    {
        var parts = new List<Html>();
        foreach (var stage in stages)
            parts.Add(StageFigures(stage));
        return Html.Concat(parts);
    }

    private Html StageFigures(StageInstances stage)
    {
        var withFigures = stage.Instances.Where(instance => instance.Figures.Count > 0).ToList();
        var instances = new List<Fields>();
        foreach (var instance in withFigures.Take(MostInstances))
            instances.Add(InstanceFigures(instance));

        return FiguresTemplate.Render(
            new Fields
            {
                ["stage"] = stage.Name,
                ["is_folded"] = withFigures.Count > StageInstances.MostOpen,
                ["is_reported"] = stage.IsReported,
                ["instance_count"] = Words.Count(withFigures.Count, "instance"),
                ["instances"] = instances,
            }
        );
    }

    private Fields InstanceFigures(StageRecord instance)
    {
        var figures = new List<Html>();
        foreach (var figure in instance.Figures)
            figures.Add(Figure(figure));

        return new Fields
        {
            ["id"] = instance.Id,
            ["uses"] = instance.Uses,
            ["standing"] = PageParts.Badge(instance.Standing),
            ["figures"] = Html.Concat(figures),
        };
    }

    private Html Figure(FigureRecord figure) =>
        FigureTemplate.Render(
            new Fields
            {
                ["caption"] = figure.Caption,
                ["file"] = RelativeUrl.Of(figure.Path),
                ["format"] = Path.GetExtension(figure.Path).TrimStart('.').ToUpperInvariant(),
                ["panels"] = PanelsIfRoom(figure),
            }
        );

    /// <summary>Once one figure has not fitted, no later one is drawn, however small.</summary>
    private Html PanelsIfRoom(FigureRecord figure)
    {
        if (bytesLeft <= 0)
            return Html.None;

        var file = store.ReadObject(figure.Sha256);
        if (file is null)
            return Html.None;
        if (figure.IsPicture)
            return PictureIfRoom(file, figure.Caption);

        bytesLeft -= file.Length;
        return bytesLeft < 0 ? Html.None : PageParts.Panels(file, figure.Caption);
    }

    /// <summary>One huge picture is passed over, and leaves its room to the figures after it.</summary>
    private Html PictureIfRoom(byte[] file, string caption)
    {
        var url = file.Length < bytesLeft ? Picture.DataUrl(file) : null;
        if (url is null || url.Length > bytesLeft)
            return Html.None;

        bytesLeft -= url.Length;
        return PictureTemplate.Render(new Fields { ["url"] = url, ["caption"] = caption });
    }
}
