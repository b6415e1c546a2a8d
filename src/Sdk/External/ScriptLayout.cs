using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.External;

/// <summary>Where things lie in a script's folder. Users' scripts depend on these places.</summary>
internal static class ScriptLayout
{
    public const string Settings = "settings.json";
    public const string InputsFolder = "inputs";
    public const string OutputsFolder = "outputs";

    public static string Input(string port) => $"{InputsFolder}/{port}.csv";

    public static string Output(string table) => $"{OutputsFolder}/{table}.csv";

    /// <summary>
    /// A file lies at the path that the pipeline gives it. If that would lead out of the folder, it lies at the top,
    /// under its own name.
    /// </summary>
    public static string PlaceOf(InputFile file)
    {
        var steps = file.WrittenPath.Split('/', '\\').Where(step => step != ".").ToList();
        var leadsOut = steps.Exists(step => step is "" or ".." || step.Contains(':', StringComparison.Ordinal));
        return leadsOut ? steps[^1] : string.Join('/', steps);
    }

    /// <summary>A seed that R's integers can hold, even after a script has added a chain's number to it.</summary>
    public static int SeedOf(ulong stageSeed) => 1 + (int)(stageSeed % 1_000_000_000);
}
