using Pipeline.Engine.Yaml;

namespace Pipeline.Engine.Planning;

/// <summary>
/// What planning must know of the settings that say where an ingest's data are, before they are bound.
/// </summary>
internal static class SourceSettings
{
    private const string DeclaredSource = "source";

    /// <summary>Each way to say where the data are, with the settings that serve only it.</summary>
    private static readonly Dictionary<string, string[]> CompanionsOf = new()
    {
        ["file"] = [],
        ["url"] = ["token_from", "token_header"],
        ["url_from"] = ["token_from", "token_header"],
        ["query"] = ["connection_from", "parameters"],
    };

    private static readonly string[] NamingVariables = ["url_from", "token_from", "connection_from"];

    /// <summary>Whether a key describes data that a setting on the command line now takes the place of.</summary>
    public static bool IsReplaced(StageDefinition stage, string key, string newSetting)
    {
        // The source that a pipeline declares would mislead an auditor about any other data, whichever stage reads
        // them.
        if (key == DeclaredSource)
            return newSetting == "file" || (IsIngest(stage) && CompanionsOf.ContainsKey(newSetting));
        if (!IsIngest(stage) || !CompanionsOf.TryGetValue(newSetting, out var stillNeeded))
            return false;

        var isAboutData = CompanionsOf.Any(way => way.Key == key || way.Value.Contains(key));
        return isAboutData && !stillNeeded.Contains(key);
    }

    /// <summary>A URL that is given as a file by mistake counts too, since its error would repeat it.</summary>
    public static bool NamesUrl(StageDefinition stage) =>
        ValuesOf(stage, "url").Any() || ValuesOf(stage, "file").Any(file => InputFiles.IsUrl(file.Text));

    /// <summary>The environment variables in which a stage says that its secrets are.</summary>
    public static IEnumerable<string> VariablesOf(StageDefinition stage) =>
        NamingVariables.SelectMany(setting => ValuesOf(stage, setting)).Select(name => name.Text);

    /// <summary>A stage's values that are put to some use, other than as a URL to fetch. Remarks are not.</summary>
    public static IEnumerable<YamlScalar> OtherValuesOf(StageDefinition stage)
    {
        string[] exempt = IsIngest(stage) ? ["url", "file", DeclaredSource, "caveat"] : [];
        var entries = stage.With.Entries.Concat(stage.Matrix.Entries);
        return entries.Where(entry => !exempt.Contains(entry.Name)).SelectMany(entry => ScalarsIn(entry.Value));
    }

    private static bool IsIngest(StageDefinition stage) => stage.Uses?.Text == "ingest";

    /// <summary>An ingest's values of a setting, whether they are under <c>with</c> or in its matrix.</summary>
    private static IEnumerable<YamlScalar> ValuesOf(StageDefinition stage, string setting) =>
        IsIngest(stage) ? ScalarsIn(stage.With[setting]).Concat(ScalarsIn(stage.Matrix[setting])) : [];

    private static IEnumerable<YamlScalar> ScalarsIn(YamlNode? node) =>
        node switch
        {
            YamlScalar { IsNull: false } scalar => [scalar],
            YamlList list => list.Items.SelectMany(ScalarsIn),
            YamlMap map => map.Entries.SelectMany(entry => ScalarsIn(entry.Value)),
            _ => [],
        };
}
