using System.Globalization;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reporting.Templating;
using Pipeline.Engine.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting.Sections;

/// <summary>
/// The report's last section: where each estimate came from, and the data, settings and code of each stage.
/// </summary>
internal sealed class ProvenanceSection(Manifest manifest)
{
    private const int MostInstances = 200;
    private const int MostInputs = 200;

    private static readonly Template ProvenanceTemplate = Template.Load("provenance.html");
    private static readonly Template LineageTemplate = Template.Load("lineage.html");
    private static readonly Template SettingsTemplate = Template.Load("stage-settings.html");

    private readonly Lineage lineage = new(manifest);

    public Html Render(IReadOnlyList<StageInstances> stages)
    {
        var pipeline = manifest.Pipeline;
        return ProvenanceTemplate.Render(
            new Fields
            {
                ["run_id"] = manifest.RunId,
                ["ending"] = RunWords.Ending(manifest),
                ["result_hash"] = manifest.ResultHash,
                ["pipeline_file"] = pipeline.File,
                ["pipeline_sha256"] = pipeline.Sha256,
                ["git_commit"] = pipeline.GitCommit,
                ["seed"] = pipeline.Seed,
                ["overrides"] = pipeline.Overrides.Count > 0 ? string.Join(' ', pipeline.Overrides) : null,
                ["runtime"] = manifest.Machine.Runtime,
                ["os"] = manifest.Machine.Os,
                ["architecture"] = manifest.Machine.Architecture,
                ["code"] = manifest.Plugins.Prepend(manifest.Program).Select(CodeRow).ToList(),
                ["lineages"] = Html.Concat(stages.Where(HasEstimates).Select(LineageOf)),
                ["settings"] = Html.Concat(stages.Select(SettingsOf)),
            }
        );
    }

    private static bool HasEstimates(StageInstances stage) =>
        stage.Instances.Any(instance => instance.Conclusion?.Estimates.Count > 0);

    private static Fields CodeRow(CodeRecord code) =>
        new()
        {
            ["name"] = code.Name,
            ["version"] = code.Version,
            ["hash"] = code.Hash,
        };

    private static Html SettingsOf(StageInstances stage)
    {
        var listed = stage.Instances.Take(MostInstances).ToList();
        var unlisted = stage.Instances.Count - listed.Count;
        return SettingsTemplate.Render(
            new Fields
            {
                ["stage"] = stage.Name,
                ["uses"] = stage.Uses,
                ["instances"] = listed.ConvertAll(InstanceRow),
                ["is_cut_short"] = unlisted > 0,
                ["unlisted_count"] = Words.Count(unlisted),
                ["settings"] = SettingRows(SharedSettings(listed)),
                ["detected"] = SettingRows(listed[0].Detected),
                ["interpreter"] = listed[0].Script?.Interpreter,
                ["packages"] = listed[0].Script?.PackageList,
            }
        );
    }

    /// <summary>The settings that all the instances have alike. Their labels give the rest.</summary>
    private static IEnumerable<KeyValuePair<string, string>> SharedSettings(List<StageRecord> instances)
    {
        var shared = SettingsJson.Flatten(instances[0].Settings);
        foreach (var instance in instances.Skip(1))
            shared = shared.Intersect(SettingsJson.Flatten(instance.Settings)).ToList();
        return shared;
    }

    private static List<Fields> SettingRows(IEnumerable<KeyValuePair<string, string>> settings)
    {
        var rows = new List<Fields>();
        foreach (var (name, value) in settings)
            rows.Add(new Fields { ["name"] = name, ["value"] = value });
        return rows;
    }

    private static Fields InstanceRow(StageRecord instance) =>
        new()
        {
            ["id"] = instance.Id,
            ["status"] = RunWords.Lower(instance.Status),
            ["seconds"] = instance.Seconds.ToString("0.0", CultureInfo.InvariantCulture),
            ["seed"] = instance.Seed ?? "none",
            ["tables"] = instance.Artifacts.Select(TableLink).ToList(),
            ["log"] = instance.Script?.Log is { } log ? RelativeUrl.Of(log.Path) : null,
        };

    private static Fields TableLink(ArtifactRecord artifact) =>
        new() { ["name"] = artifact.Table, ["file"] = RelativeUrl.Of(artifact.Path) };

    private static Fields InputItem(InputRecord input, StageRecord reader) =>
        new()
        {
            ["read_by"] = input.Stage,
            ["path"] = input.Path,
            ["query"] = reader.Query,
            ["fetched"] = input.Fetched?.Description,
            ["source"] = reader.DeclaredSource ?? (IsDataFile(input, reader) ? "No source is declared." : null),
            ["sha256"] = input.Sha256,
        };

    private static bool IsDataFile(InputRecord input, StageRecord reader) =>
        input.Fetched is null && reader.Script is null;

    private Html LineageOf(StageInstances stage)
    {
        var chain = lineage.Of(stage.Instances);
        var plugins = chain.SelectMany(lineage.Code).Select(code => $"{code.Name} {code.Version}").Distinct();
        return LineageTemplate.Render(
            new Fields
            {
                ["stage"] = stage.Name,
                ["chain"] = chain.Select(link => link.Name).Distinct().ToList(),
                ["code"] = Words.List(plugins),
                ["inputs"] = InputsOf(chain),
            }
        );
    }

    /// <summary>The files that some stages read. A file that several of them read is listed once.</summary>
    private List<Fields> InputsOf(List<StageRecord> chain)
    {
        var items = new List<Fields>();
        var listedHashes = new HashSet<string>();
        foreach (var reader in chain)
        {
            foreach (var input in lineage.Inputs(reader))
            {
                var isNew = listedHashes.Add(input.Sha256);
                if (isNew && items.Count < MostInputs)
                    items.Add(InputItem(input, reader));
            }
        }

        return items;
    }
}
