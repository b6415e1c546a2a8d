using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// Compares a manifest's stages with those that its own pipeline file and overrides give. A rerun is planned from the
/// manifest, so by itself it would not miss a gate that a forger has deleted or loosened there.
/// </summary>
/// <param name="replanned">The plan that was made from the manifest.</param>
internal sealed class SetUpCheck(Manifest run, Plan replanned, Store store, Kinship kinship) : IInputFiles
{
    private const string Part = "set-up";

    private readonly Lineage lineage = new(run);
    private readonly Dictionary<string, LoadedFile> filesByHash = [];

    public List<Difference> Differences(StageCatalog catalog)
    {
        Plan written;
        try
        {
            written = Planner.Plan(replanned.Request, replanned.Source, inputFiles: this, catalog);
        }
        catch (PipelineException refusal) when (refusal is not FileHeldException)
        {
            // The store lacks the files of the stages that '--until' left out, and another release may be stricter.
            var isFault = run.Pipeline.Until is null && !kinship.IsOtherRelease;
            var note = $"its stages cannot be compared with its pipeline file, which is refused: {refusal.Problems[0]}";
            return [new Difference(Difference.WholeRun, Part, isFault, note.TrimEnd('.'))];
        }

        return [.. OfRun(written), .. OfStages(written)];
    }

    /// <summary>The store's copy of a file, or an empty one if the record has no such input.</summary>
    public LoadedFile Open(string stageId, string setting, YamlScalar path) =>
        Recorded(stageId, setting) ?? new LoadedFile(path.Text, []);

    public LoadedFile? CopyOf(string stageId, RemoteSource source) => Recorded(stageId, IRemoteSettings.FileSetting);

    private LoadedFile? Recorded(string stageId, string setting)
    {
        var stage = lineage.Find(stageId);
        var input = stage is null ? null : lineage.Inputs(stage).FirstOrDefault(file => file.Setting == setting);
        if (input is null)
            return null;

        if (!filesByHash.ContainsKey(input.Sha256))
            filesByHash[input.Sha256] = new LoadedFile(input.Path, store.ReadObject(input.Sha256) ?? []);
        return filesByHash[input.Sha256];
    }

    /// <summary>All that defines a stage apart from its settings, a line for each thing.</summary>
    private static List<string> Outline(PlannedStage stage) =>
        [
            $"uses {stage.Kind.Info.Name}",
            $"labels {stage.Labels}, for each {Words.List(stage.Labels.GroupColumns)}",
            $"seed {stage.SeedText}",
            .. stage.Connections.Select(connection => $"needs {connection.Port.Name}: {connection}"),
        ];

    /// <summary>With today's defaults, so that a setting which is newer than the record makes no difference.</summary>
    private static List<string> Settings(PlannedStage stage)
    {
        var json = SettingsJson.From(stage.Kind.Stage.SettingsType, stage.Settings, describeFile: _ => "a file");
        return [.. SettingsJson.Flatten(json).Select(setting => $"{setting.Key}: {setting.Value}")];
    }

    private static Difference? Compare(string id, List<string> recorded, List<string> written, bool isFault)
    {
        if (recorded.ToHashSet().SetEquals(written))
            return null;

        return new Difference(id, Part, isFault, "the record is not what its pipeline file and overrides give")
        {
            Recorded = [.. recorded.Except(written)],
            Rerun = [.. written.Except(recorded)],
        };
    }

    private IEnumerable<Difference> OfRun(Plan written)
    {
        var recordedLines = Lines(run.Stages.Select(stage => stage.Id), run.Pipeline.Report);
        var writtenLines = Lines(written.Stages.Select(stage => stage.Id), written.Header.Report);
        var difference = Compare(Difference.WholeRun, recordedLines, writtenLines, isFault: true);
        return difference is null ? [] : [difference];

        static List<string> Lines(IEnumerable<string> ids, IEnumerable<string> reported) =>
            [.. ids.Select(id => $"has the stage '{id}'"), .. reported.Select(name => $"reports '{name}'")];
    }

    private IEnumerable<Difference> OfStages(Plan written)
    {
        var writtenById = written.Stages.ToDictionary(stage => stage.Id);
        foreach (var recorded in replanned.Stages)
        {
            if (!writtenById.TryGetValue(recorded.Id, out var stage))
                continue;

            // Our defaults never change, but another author's may.
            var mayHaveNewDefaults = kinship.IsOtherRelease && !Kinship.IsOurs(stage.Kind.Code.Name);
            var difference = Compare(stage.Id, Outline(recorded), Outline(stage), isFault: true)
                ?? Compare(stage.Id, Settings(recorded), Settings(stage), isFault: !mayHaveNewDefaults);
            if (difference is not null)
                yield return difference;
        }
    }
}
