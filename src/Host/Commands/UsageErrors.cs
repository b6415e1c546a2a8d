using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal static class UsageErrors
{
    public static ExitCode Report(ParseResult parsed, RootCommand root)
    {
        var command = parsed.CommandResult.Command;
        if (command == root && parsed.UnmatchedTokens is [var first, ..])
        {
            Screen.Error(
                $"pipeline: there is no command {Words.Quote(first)}. {Words.Suggest(first, root.Subcommands.Where(known => !known.Hidden).Select(known => known.Name))}"
            );
            return ExitCode.BadInput;
        }

        var name = command == root ? "pipeline" : $"pipeline {command.Name}";
        if (parsed.UnmatchedTokens.FirstOrDefault(token => token.StartsWith('-')) is { } flag)
        {
            Screen.Error(
                $"{name}: there is no option {Words.Quote(flag)}. {Words.Suggest(flag, command.Options.Select(known => known.Name))}"
            );
            return ExitCode.BadInput;
        }

        foreach (var error in parsed.Errors)
            Screen.Error($"{name}: {error.Message} See '{name} --help'.");
        return ExitCode.BadInput;
    }
}
