using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Pipeline.Engine.External;

/// <summary>What a program printed, and why it failed if it did.</summary>
internal sealed record Reply(string Output, string? Fault)
{
    /// <summary>What it printed on standard error, though it succeeded.</summary>
    public string Remarks { get; init; } = "";
}

/// <summary>Calls a program that should answer soon, and in few words. No argument passes through a shell.</summary>
internal static class QuickCommand
{
    private static readonly TimeSpan LongestCall = TimeSpan.FromMinutes(2);

    public static Reply Call(ProcessStartInfo startInfo, string input = "")
    {
        startInfo.RedirectStandardInput = true;
        startInfo.RedirectStandardOutput = true;
        startInfo.RedirectStandardError = true;
        try
        {
            using var process = Process.Start(startInfo)!;

            // Both streams are read as they fill, or else a full pipe would block the program.
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            WriteInput(process, input);
            if (!process.WaitForExit(LongestCall))
            {
                process.Kill();
                return new Reply(Output: "", $"{startInfo.FileName} timed out");
            }

            if (process.ExitCode == 0)
                return new Reply(output.Result, Fault: null) { Remarks = errors.Result };
            return new Reply(output.Result, DescribeFailure(errors.Result, process.ExitCode));
        }
        catch (Win32Exception)
        {
            return new Reply(Output: "", $"{startInfo.FileName} is not on the PATH");
        }
    }

    private static void WriteInput(Process process, string input)
    {
        try
        {
            using var stream = process.StandardInput.BaseStream;
            stream.Write(Encoding.UTF8.GetBytes(input));
        }
        catch (IOException)
        {
            // The program has exited already, and its own message says why.
        }
    }

    private static string DescribeFailure(string errors, int exitCode)
    {
        var message = errors.Trim().ReplaceLineEndings(" ");
        return message.Length > 0 ? message : $"exit code {exitCode}";
    }
}
