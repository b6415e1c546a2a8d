using System.Diagnostics;
using System.Globalization;
using Pipeline.Engine.Planning;
using Pipeline.Sdk.External;

namespace Pipeline.Engine.External.Scripts;

/// <summary>
/// Makes the command that starts a script. Its words are passed one by one, and never through a shell.
/// </summary>
internal static class ScriptCommand
{
    /// <param name="secretVariables">Those that the script is not to see.</param>
    public static ProcessStartInfo For(PlannedStage stage, ScriptFolder folder, IEnumerable<string> secretVariables)
    {
        var interpreter = stage.Interpreter!;
        var place = ScriptLayout.PlaceOf(stage.Script!.Main);
        var command = new ProcessStartInfo(interpreter.Path ?? folder.PathOf(place)) { WorkingDirectory = folder.Root };
        SetEnvironment(command.Environment, stage, folder, secretVariables);
        if (interpreter.Language == Language.R)
            command.Environment["R_PROFILE_USER"] = folder.AddHook(Language.R);
        if (interpreter.Language == Language.Python)
            AddPythonHook(command, folder);

        // With a dot before it, no name can be taken for one of the interpreter's options.
        if (interpreter.Path is not null)
            command.ArgumentList.Add($"./{place}");
        foreach (var argument in stage.Script.Arguments)
            command.ArgumentList.Add(argument);
        return command;
    }

    private static void SetEnvironment(
        IDictionary<string, string?> environment,
        PlannedStage stage,
        ScriptFolder folder,
        IEnumerable<string> secretVariables
    )
    {
        foreach (var variable in secretVariables)
            environment.Remove(variable);

        var seed = ScriptLayout.SeedOf(stage.Seed!.Value.Value);
        environment["PIPELINE_SEED"] = seed.ToString(CultureInfo.InvariantCulture);
        environment["PIPELINE_NOTES"] = folder.NotesPath;

        // Under cron there is no locale, and R would then garble the accents in a stream's name.
        if (OperatingSystem.IsLinux() && !environment.ContainsKey("LANG"))
            environment["LANG"] = "C.UTF-8";
    }

    private static void AddPythonHook(ProcessStartInfo command, ScriptFolder folder)
    {
        command.ArgumentList.Add(folder.AddHook(Language.Python));

        // The log must be whole at a time-out, a set must keep one order, and no plot may wait in a window.
        command.Environment["PYTHONUNBUFFERED"] = "1";
        command.Environment["PYTHONHASHSEED"] = "0";
        command.Environment["MPLBACKEND"] = "Agg";
        command.Environment["PYTHONUTF8"] = "1";
    }
}
