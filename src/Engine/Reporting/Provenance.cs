using Pipeline.Engine.Manifests;
using Pipeline.Engine.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>The report's last section: where each estimate came from, and the data, settings and code of each stage.</summary>
internal sealed class Provenance(Manifest manifest)
{
    private const int MostInstances = 200;

    private readonly Lineage lineage = new(manifest);

    public Html Write()
    {
        var (pipeline, machine) = (manifest.Pipeline, manifest.Machine);
        object?[][] run =
        [
            ["Run", $"{manifest.RunId} {RunWords.Ending(manifest)}"],
            ["result_hash", Code(manifest.ResultHash)],
            ["Pipeline", Html.Of($"{Code(pipeline.File)}<br>{Code(pipeline.Sha256)}")],
            ["Git commit", Code(pipeline.GitCommit)],
            ["Seed", pipeline.Seed],
            ["Overrides", Code(pipeline.Overrides.Count > 0 ? string.Join(' ', pipeline.Overrides) : null)],
            ["Machine", $"{machine.Runtime} on {machine.Os}, {machine.Architecture}"],
            .. manifest
                .Plugins.Prepend(manifest.Program)
                .Select(code => new object?[] { $"{code.Name} {code.Version}", Code(code.Hash) }),
        ];
        var stages = manifest.Stages.GroupBy(stage => stage.Name).ToList();
        return Html.Of(
            $"""
            <p class="quiet"><code>pipeline verify {manifest.RunId}</code> checks this page, the tables and the inputs against the manifest.
            <code>pipeline trace {manifest.RunId} STAGE PARAMETER</code> prints one estimate's lineage. Hashes are SHA-256.</p>
            {Html.Grid([], run)}
            {Html.Each(stages.Where(same => same.Any(stage => stage.Conclusion?.Estimates.Count > 0)), Chain)}
            <h3>Settings</h3>{Html.Each(stages, Stage)}
            """
        );
    }

    private static Html Code(string? text) => text is null ? Html.Of($"none") : Html.Of($"<code>{text}</code>");

    /// <summary>The settings that all its instances share. Their labels give the rest.</summary>
    private static Html Stage(IGrouping<string, StageRecord> same)
    {
        var shown = same.Take(MostInstances).ToList();
        var settings = shown
            .Select(stage => SettingsJson.Flatten(stage.Settings))
            .Aggregate((shared, own) => [.. shared.Intersect(own)]);
        var instances = shown.Select(stage =>
            new object?[]
            {
                stage.Id,
                RunWords.Lower(stage.Status),
                $"{stage.Seconds:0.0}",
                stage.Seed ?? "none",
                Html.Each(stage.Artifacts, table => Html.Of($"<a href=\"{Html.Link(table.Path)}\">{table.Table}</a> ")),
            }
        );
        return Html.Fold(
            $"{same.Key} ({shown[0].Uses})",
            Html.Of(
                $"""
                <div id="stage-{same.Key}">{Html.Grid(["Instance", "Status", "Seconds", "Seed", "Tables"], instances)}
                {(
                    same.Count() > MostInstances
                        ? $"The manifest has the other {Words.Count(same.Count() - MostInstances)}."
                        : ""
                )}
                {Html.Grid(
                    [],
                    settings.Concat(
                        shown[0].Detected.Select(found => KeyValuePair.Create($"detected {found.Key}", found.Value))
                    ).Select(setting => new object?[] { setting.Key, Code(setting.Value) })
                )}</div>
                """
            )
        );
    }

    private Html Chain(IGrouping<string, StageRecord> same)
    {
        var chain = lineage.Of(same);
        var inputs = chain
            .SelectMany(stage => lineage.Inputs(stage).Select(input => (Input: input, stage.DeclaredSource)))
            .DistinctBy(file => file.Input.Sha256)
            .Take(MostInstances);
        return Html.Of(
            $"""
            <div id="lineage-{same.Key}"><h3>Where the estimates of {same.Key} came from</h3>
            <p>Stages, last first:{Html.Each(chain.Select(stage => stage.Name).Distinct(), name =>
                Html.Of($" <a href=\"#stage-{name}\">{name}</a>")
            )}.
            Code: {Words.List(
                chain.SelectMany(lineage.Code).Select(code => $"{code.Name} {code.Version}").Distinct()
            )}.</p>
            <ul>{Html.Each(inputs, file =>
                Html.Of(
                    $"<li><strong>{file.Input.Stage}</strong>: {Code(file.Input.Path)}<br>{file.DeclaredSource ?? "No source is declared."}<br><span class=\"quiet\">{Code(file.Input.Sha256)}</span></li>"
                )
            )}</ul></div>

            """
        );
    }
}
