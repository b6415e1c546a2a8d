using System.Text.RegularExpressions;
using Pipeline.Engine;
using Pipeline.Engine.External;
using Pipeline.Engine.Planning;
using Pipeline.Formats.Delimited;

namespace Pipeline.Host.Scheduling;

/// <summary>Finds the files of a folder that the scheduler has to consider.</summary>
internal static partial class ScheduledFiles
{
    /// <summary>The full paths of the folder's YAML files.</summary>
    public static IEnumerable<string> In(string folder) =>
        Directory.EnumerateFiles(folder).Where(IsYaml).Select(Path.GetFullPath).Order(StringComparer.Ordinal);

    /// <summary>Other YAML files, however broken, are no concern of the scheduler.</summary>
    public static bool MentionsSchedule(string path) => TextOf(path).Contains("schedule", StringComparison.Ordinal);

    /// <summary>What a file would run or ask for when it falls due. A broken one is left for its own turn.</summary>
    public static List<Problem> ExternalActions(string path, StageCatalog catalog)
    {
        try
        {
            // Planning reads all of a pipeline's data, so a file that cannot be external is spared it.
            if (!MentionsSchedule(path) || !ExternalWord().IsMatch(TextOf(path)))
                return [];

            var plan = Planner.Plan(new PlanRequest(path, Overrides: []), catalog);
            return plan.Header.Schedule is null ? [] : Consent.Actions(plan.Stages);
        }
        catch (PipelineException)
        {
            return [];
        }
    }

    private static bool IsYaml(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    /// <summary>Empty if the file is gone, or is not text.</summary>
    private static string TextOf(string path)
    {
        if (!File.Exists(path))
            return "";
        return TextDecoding.Decode(LoadedFile.Named(path, Planner.MostInputBytes).Content)?.Text ?? "";
    }

    [GeneratedRegex(@"\b(script|url|url_from|query)\b")]
    private static partial Regex ExternalWord();
}
