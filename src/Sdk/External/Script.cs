using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.External;

/// <summary>The settings of a stage that runs a user's script. The engine runs it, and only with consent.</summary>
internal interface IScriptSettings
{
    /// <summary>The setting that names the script.</summary>
    const string RunSetting = "run";

    /// <summary>The setting that names the stage's tables.</summary>
    const string OutputsSetting = "outputs";

    Script Script { get; }
}

/// <summary>What to run, and within what limits.</summary>
/// <param name="Files">The other files that it reads.</param>
/// <param name="Interpreter">A program's name or path, or null to go by the script's extension.</param>
/// <param name="Outputs">The names of the tables that it must write.</param>
internal sealed record Script(
    InputFile Main,
    IReadOnlyList<InputFile> Files,
    string? Interpreter,
    IReadOnlyList<string> Arguments,
    IReadOnlyList<string> Outputs,
    TimeSpan Timeout,
    long MostOutputBytes
);

/// <summary>The part of a stage's context that runs its script.</summary>
internal interface IScriptContext
{
    /// <summary>The ports that the pipeline connects.</summary>
    IReadOnlyList<string> Ports { get; }

    /// <summary>The instance's value of each setting that a matrix varies, and of each column of its group.</summary>
    IReadOnlyDictionary<string, string> Labels { get; }

    /// <summary>Runs the script in a fresh folder, and gives the file of each of its outputs, by name.</summary>
    /// <param name="given">The files that the script is given, by their places in that folder.</param>
    IReadOnlyDictionary<string, byte[]> RunScript(IReadOnlyDictionary<string, byte[]> given);
}
