namespace Pipeline.Engine.External.Scripts;

/// <summary>A language whose interpreter Pipeline can find, and whose packages and warnings it records.</summary>
/// <param name="Variable">The environment variable that names the interpreter on a machine.</param>
/// <param name="Commands">The interpreter's usual names, the likeliest first.</param>
/// <param name="Hook">The name of our own file that the interpreter runs before the script.</param>
internal sealed record Language(string Name, string Extension, string Variable, string[] Commands, string Hook)
{
    public static Language R { get; } = new("R", ".r", "PIPELINE_RSCRIPT", ["Rscript"], "start.R");

    public static Language Python { get; } =
        new("Python", ".py", "PIPELINE_PYTHON", ["python3", "python", "py"], "start.py");

    /// <summary>Null for any other script or program.</summary>
    /// <param name="interpreter">The one that the pipeline names, if it does. That then decides.</param>
    public static Language? Of(string script, string? interpreter)
    {
        Language[] known = [R, Python];
        if (interpreter is null)
            return Array.Find(known, language =>
                script.EndsWith(language.Extension, StringComparison.OrdinalIgnoreCase)
            );

        // A version may follow the name, as in python3.12.
        var fileName = interpreter.Split('/', '\\')[^1];
        var command = string.Concat(fileName.TakeWhile(char.IsAsciiLetter));
        return Array.Find(known, language => language.Commands.Contains(command, StringComparer.OrdinalIgnoreCase));
    }
}
