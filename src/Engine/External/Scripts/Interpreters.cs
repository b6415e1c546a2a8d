using System.Diagnostics;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.External.Scripts;

/// <summary>What runs a script on this machine.</summary>
/// <param name="Path">Null if the script is a program itself.</param>
/// <param name="Version">Part of the stage's cache key. Null if the script is a program itself.</param>
internal sealed record Interpreter(string? Path, Language? Language, string? Version);

/// <summary>Finds each script's interpreter and asks its version. That runs a program, so it needs consent.</summary>
internal static class Interpreters
{
    /// <summary>Gives an interpreter to each stage that has a script, and has none yet.</summary>
    /// <exception cref="PipelineException">One cannot be found, or does not run.</exception>
    public static void Find(Plan plan) => Find(plan.Stages, plan.Source);

    /// <param name="pipeline">An interpreter's relative path starts from its folder.</param>
    public static void Find(IEnumerable<PlannedStage> stages, LoadedFile pipeline)
    {
        var lacking = stages.Where(stage => stage.Script is not null && stage.Interpreter is null);
        foreach (var alike in lacking.GroupBy(stage => (stage.Script!.Main.WrittenPath, stage.Script.Interpreter)))
        {
            var interpreter = For(alike.First(), Path.GetDirectoryName(pipeline.FullPath) ?? "");
            foreach (var stage in alike)
                stage.Interpreter = interpreter;
        }
    }

    private static Interpreter For(PlannedStage stage, string pipelineFolder)
    {
        var script = stage.Script!;
        var language = Language.Of(script.Main.WrittenPath, script.Interpreter);
        if (language is null && script.Interpreter is null)
        {
            RefuseShell(stage, script.Main.WrittenPath);
            return new Interpreter(Path: null, Language: null, Version: null);
        }

        var path = Locate(script, language, pipelineFolder) ?? throw Refuse(stage, WhyNotFound(script, language));
        path = Programs.WithoutFrontEnd(path);
        RefuseShell(stage, path);
        var version = language is null ? Fingerprint(path) : AskVersion(stage, path);
        return new Interpreter(path, language, version);
    }

    /// <summary>A machine's own variable also serves where the pipeline names a path that this machine lacks.</summary>
    private static string? Locate(Script script, Language? language, string pipelineFolder)
    {
        var named = script.Interpreter is null ? null : Programs.Find(script.Interpreter, pipelineFolder);
        if (named is not null || language is null)
            return named;

        var chosen = Environment.GetEnvironmentVariable(language.Variable);
        if (!string.IsNullOrEmpty(chosen))
            return Programs.Find(chosen, Environment.CurrentDirectory);
        return script.Interpreter is null ? Programs.Usual(language) : null;
    }

    private static string WhyNotFound(Script script, Language? language)
    {
        if (language is not null && Environment.GetEnvironmentVariable(language.Variable) is { Length: > 0 } chosen)
            return $"{language.Variable} names {Words.Quote(chosen)}, and there is no such program. Correct it.";
        if (script.Interpreter is null)
        {
            return $"{language!.Name} was not found. Install it, or put the full path of {language.Commands[0]} "
                + $"in the environment variable {language.Variable}.";
        }

        var otherwise = language is null ? "" : $", or name this machine's in the variable {language.Variable}";
        return $"there is no program {Words.Quote(script.Interpreter)}. Correct 'interpreter'{otherwise}.";
    }

    /// <summary>R before 4.2 and Python 2 give their version on standard error.</summary>
    private static string AskVersion(PlannedStage stage, string path)
    {
        var reply = QuickCommand.Call(new ProcessStartInfo(path, ["--version"]));
        var answer = string.IsNullOrWhiteSpace(reply.Output) ? reply.Remarks : reply.Output;
        var version = answer.Trim().Split('\n')[0].Trim();
        if (reply.Fault is null && version.Length > 0)
            return version;

        throw Refuse(stage, $"{path} does not give its version ({reply.Fault ?? "it printed nothing"}). Repair it.");
    }

    /// <summary>An unknown program might take '--version' for a job to do, so it is known by its file.</summary>
    private static string Fingerprint(string path) => $"{Path.GetFileName(path)}, sha256 {Hashes.OfFile(path)}";

    /// <summary>Windows hands a batch file's arguments to cmd.exe, which would obey any '&amp;' in them.</summary>
    private static void RefuseShell(PlannedStage stage, string program)
    {
        var isBatchFile = Path.GetExtension(program).ToLowerInvariant() is ".bat" or ".cmd";
        var hasArguments = stage.Script!.Arguments.Count > 0 || program != stage.Script.Main.WrittenPath;
        if (isBatchFile && hasArguments)
        {
            throw Refuse(
                stage,
                $"{Words.Quote(program)} is a batch file, whose arguments would pass through a shell. "
                    + "Name the program that it starts, or give it no arguments."
            );
        }
    }

    private static PipelineException Refuse(PlannedStage stage, string message) =>
        new($"{stage.At}: stage '{stage.Name}'", message);
}
