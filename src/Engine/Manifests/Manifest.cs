using System.Text.Json.Serialization;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Manifests;

/// <summary>How a run ended, if it has.</summary>
internal enum RunStatus
{
    Running,
    Succeeded,
    Failed,
    Interrupted,
}

/// <summary>
/// The record of a run. The parameters of this record, and of those within it, are the members of manifest.json in
/// their order. docs/store.md describes that format.
/// </summary>
/// <param name="ResultHash">The identity of all the run's tables. See <see cref="ResultHashOf"/>.</param>
/// <param name="ManifestHash">The seal of <see cref="SealedJson"/>, which must come last.</param>
internal sealed record Manifest(
    int FormatVersion,
    string RunId,
    RunStatus Status,
    int? ExitCode,
    DateTimeOffset Started,
    DateTimeOffset? Finished,
    string? ResultHash,
    string? ReportSha256,
    PipelineRecord Pipeline,
    CodeRecord Program,
    IReadOnlyList<CodeRecord> Plugins,
    MachineRecord Machine,
    IReadOnlyList<InputRecord> Inputs,
    IReadOnlyList<StageRecord> Stages,
    Reassessment? Reassessment,
    [property: JsonPropertyOrder(int.MaxValue)] string ManifestHash
)
{
    public const int CurrentFormat = 1;
    public const string ReportFile = "report.html";
    public const string EstimatesFile = "estimates.parquet";

    /// <summary>The hash of the run's own table of estimates. Null if it has none, as in release 1.</summary>
    public string? EstimatesSha256 { get; init; }

    /// <summary>The worst standing among the stages whose estimates are the answer.</summary>
    [JsonIgnore]
    public Standing Standing => (Standing)Reported.Select(stage => (int)stage.Standing).DefaultIfEmpty().Max();

    /// <summary>
    /// The stages whose estimates are the run's answer. These are all its stages if <c>report</c> names none, or if
    /// <c>--until</c> left out those that it names.
    /// </summary>
    [JsonIgnore]
    public IReadOnlyList<StageRecord> Reported
    {
        get
        {
            var named = Stages.Where(stage => Pipeline.Report.Contains(stage.Name)).ToList();
            return named.Count > 0 ? named : Stages;
        }
    }

    /// <summary>
    /// The files in the run's folder that the manifest vouches for: tables, figures, logs and the report.
    /// </summary>
    [JsonIgnore]
    public IEnumerable<RunFile> Files
    {
        get
        {
            List<RunFile> files =
            [
                .. Stages.SelectMany(TableFiles),
                .. Stages.SelectMany(FigureFiles),
                .. Stages.SelectMany(LogFile),
            ];
            if (EstimatesSha256 is not null)
                files.Add(new RunFile(EstimatesFile, EstimatesSha256, "the run's table of estimates"));
            if (ReportSha256 is not null)
                files.Add(new RunFile(ReportFile, ReportSha256, "the report"));
            return files;
        }
    }

    /// <summary>The hashes of the stored objects that the run needs. One may occur several times.</summary>
    [JsonIgnore]
    public IEnumerable<string> Objects
    {
        get
        {
            List<string> hashes = [Pipeline.Sha256, .. Inputs.Select(input => input.Sha256)];
            foreach (var stage in Stages)
            {
                hashes.AddRange(stage.Artifacts.Select(artifact => artifact.Sha256));
                hashes.AddRange(stage.Figures.Select(figure => figure.Sha256));
                hashes.AddRange(LogFile(stage).Select(log => log.Sha256));
            }

            if (EstimatesSha256 is not null)
                hashes.Add(EstimatesSha256);
            return hashes;
        }
    }

    /// <summary>
    /// A hash of every table's content, under its stage's id and its own name. It covers nothing that can vary between
    /// two runs with equal results.
    /// </summary>
    public static string ResultHashOf(IEnumerable<StageRecord> stages)
    {
        var texts = new List<string>();
        foreach (var stage in stages.OrderBy(stage => stage.Id, StringComparer.Ordinal))
        {
            foreach (var artifact in stage.Artifacts.OrderBy(artifact => artifact.Table, StringComparer.Ordinal))
            {
                texts.Add(stage.Id);
                texts.Add(artifact.Table);
                texts.Add(artifact.ContentHash);
            }
        }

        return Hashes.Of(texts);
    }

    private static IEnumerable<RunFile> TableFiles(StageRecord stage) =>
        stage.Artifacts.Select(table => new RunFile(table.Path, table.Sha256, $"the table {stage.Id}.{table.Table}"));

    private static IEnumerable<RunFile> FigureFiles(StageRecord stage) =>
        stage.Figures.Select(figure => new RunFile(figure.Path, figure.Sha256, $"a figure of {stage.Id}"));

    private static RunFile[] LogFile(StageRecord stage) =>
        stage.Script?.Log is { } log ? [new RunFile(log.Path, log.Sha256, $"the log of {stage.Id}")] : [];
}

/// <summary>A file that a manifest vouches for.</summary>
/// <param name="Path">Relative to the run's folder.</param>
/// <param name="What">What the file is, in words that fit into a message.</param>
internal sealed record RunFile(string Path, string Sha256, string What);

/// <summary>The part of a manifest that every format has. It is read first, to see if the rest can be.</summary>
internal sealed record FormatProbe(int FormatVersion);
