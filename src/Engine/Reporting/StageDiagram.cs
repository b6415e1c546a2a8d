using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.Reporting;

/// <summary>The graph of stages, a row each, with curves at the left from each to those that need it. That stays legible on a phone however it branches.</summary>
internal sealed class StageDiagram(Manifest manifest)
{
    private const int RowHeight = 26;
    private const int Spine = 90;
    private const int MostRows = 300;

    public Html Draw()
    {
        var lineage = new Lineage(manifest);
        var stages = manifest.Stages.GroupBy(stage => stage.Name).Take(MostRows).ToList();
        var rows = stages
            .Index()
            .ToDictionary(stage => stage.Item.Key, stage => stage.Index * RowHeight + RowHeight / 2);
        var links = stages.SelectMany(same =>
            lineage
                .Sources(same.First())
                .Select(source => source.Name)
                .Distinct()
                .Select(source => Curve(rows[source], rows[same.Key]))
        );
        var width = Spine + 14 + 7 * stages.Max(same => Caption(same).Length + same.Key.Length);
        return Html.Of(
            $"""
            <p class="quiet">A curve leads down from each stage to those that need it.</p>
            <svg class="graph" role="img" aria-label="The stage graph" width="{width}" height="{stages.Count * RowHeight}" viewBox="0 0 {width} {stages.Count * RowHeight}">
            <path fill="none" stroke="#888" d="{string.Concat(links)}"/>
            {Html.Each(stages, same => Html.Of($"<a href=\"#stage-{same.Key}\"><circle cx=\"{Spine}\" cy=\"{rows[same.Key]}\" r=\"6\" fill=\"{Colour(same)}\"/>"
                + $"<text x=\"{Spine + 12}\" y=\"{rows[same.Key] + 4}\"><tspan class=\"title\">{same.Key}</tspan>{Caption(same)}</text></a>"))}</svg>
            """
        );
    }

    private static string Curve(int from, int to) =>
        Spine - Math.Min(110, 12 + (to - from) / 3) is var bend
            ? $"M{Spine} {from}C{bend} {from} {bend} {to} {Spine} {to}"
            : "";

    private static string Caption(IEnumerable<StageRecord> same) =>
        $" {same.First().Uses}, {(same.Skip(1).Any() ? RunWords.Counts(same) : RunWords.Lower(same.First().Status))}";

    private static string Colour(IEnumerable<StageRecord> same) =>
        same.Any(stage => stage.Status == StageStatus.Failed) ? "#D55E00"
        : same.All(stage => stage.IsFinished) ? "#0072B2"
        : "#bbb";
}
