using System.Text;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>
/// The graph of stages. Each has a row with a dot, and curves at the left lead from its dot to the stages that need it.
/// That stays legible on a phone however the graph branches. Lengths are in pixels.
/// </summary>
internal static class StageDiagram
{
    private const int MostRows = 300;
    private const int RowHeight = 26;
    private const int DotX = 90;
    private const int TextX = DotX + 12;
    private const int RightMargin = 2;

    /// <summary>How far below a dot's centre the baseline lies, for the text to look level with the dot.</summary>
    private const int BaselineDrop = 4;

    /// <summary>About the mean width of a character in the diagram's font.</summary>
    private const int CharacterWidth = 7;

    /// <summary>A curve bends further left the further it drops, so that long curves clear short ones.</summary>
    private const int LeastBend = 12;
    private const int MostBend = 110;
    private const int DropPerPixelOfBend = 3;

    private const string FailedColour = "#D55E00";
    private const string FinishedColour = "#0072B2";
    private const string UnfinishedColour = "#bbb";

    private static readonly Template DiagramTemplate = Template.Load("stage-diagram.html");

    /// <param name="stages">Each comes after all that it needs.</param>
    public static Html Render(Manifest manifest, IReadOnlyList<StageInstances> stages)
    {
        var drawn = stages.Take(MostRows).ToList();
        var rows = new List<Fields>();
        var longestText = 0;
        for (var row = 0; row < drawn.Count; row++)
        {
            var caption = Caption(drawn[row]);
            longestText = Math.Max(longestText, drawn[row].Name.Length + caption.Length);
            rows.Add(Row(drawn[row], caption, CentreOf(row)));
        }

        return DiagramTemplate.Render(
            new Fields
            {
                ["width"] = TextX + CharacterWidth * longestText + RightMargin,
                ["height"] = drawn.Count * RowHeight,
                ["curves"] = Curves(drawn, new Lineage(manifest)),
                ["stages"] = rows,
            }
        );
    }

    private static int CentreOf(int row) => row * RowHeight + RowHeight / 2;

    private static Fields Row(StageInstances stage, string caption, int centre) =>
        new()
        {
            ["name"] = stage.Name,
            ["caption"] = caption,
            ["colour"] = Colour(stage),
            ["dot_x"] = DotX,
            ["dot_y"] = centre,
            ["text_x"] = TextX,
            ["text_y"] = centre + BaselineDrop,
        };

    /// <summary>The data of one SVG path that holds every curve.</summary>
    private static string Curves(List<StageInstances> drawn, Lineage lineage)
    {
        var path = new StringBuilder();
        for (var row = 0; row < drawn.Count; row++)
        {
            var sources = lineage.Sources(drawn[row].Instances[0]).Select(source => source.Name).Distinct();
            foreach (var source in sources)
            {
                var sourceRow = drawn.FindIndex(stage => stage.Name == source);
                path.Append(Curve(CentreOf(sourceRow), CentreOf(row)));
            }
        }

        return path.ToString();
    }

    /// <summary>A cubic Bézier curve between two dots, with both of its control points to their left.</summary>
    private static string Curve(int fromY, int toY)
    {
        var bend = Math.Min(MostBend, LeastBend + (toY - fromY) / DropPerPixelOfBend);
        var controlX = DotX - bend;
        return $"M{DotX} {fromY}C{controlX} {fromY} {controlX} {toY} {DotX} {toY}";
    }

    /// <summary>What follows the stage's name.</summary>
    private static string Caption(StageInstances stage)
    {
        var instances = stage.Instances;
        var status = instances.Count > 1 ? RunWords.Counts(instances) : RunWords.Lower(instances[0].Status);
        return $" {stage.Uses}, {status}";
    }

    private static string Colour(StageInstances stage)
    {
        if (stage.Instances.Any(instance => instance.Status == StageStatus.Failed))
            return FailedColour;
        return stage.Instances.All(instance => instance.IsFinished) ? FinishedColour : UnfinishedColour;
    }
}
