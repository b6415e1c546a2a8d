using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Pipeline.Tests.Support;

internal sealed record Exited(int Code, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output);

    public string ResultHash => (string)Expect(0).Json["result_hash"];

    public string[] Ran =>
        [
            .. Expect(0)
                .Json["stages"]
                .AsArray()
                .Where(stage => (string)stage["status"] == "ran")
                .Select(stage => (string)stage["id"]),
        ];

    /// <summary>Checks the exit code, and that the user saw no stack trace.</summary>
    public Exited Expect(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}.\n{Errors}\n{Output}");
        Assert.DoesNotMatch(@"   at \S+\(", Errors + Output);
        return this;
    }
}

/// <summary>The built program, run as a user would.</summary>
internal sealed record Command(string Folder)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string FixturePlugins => Repository.Built("FixturePlugin");

    public string Program
    {
        get => field ?? ProgramUnderTest.Dll;
        init;
    }

    /// <summary>What runs the program.</summary>
    public string Runtime { get; init; } = "dotnet";

    /// <summary>Each as NAME=VALUE.</summary>
    public string[] Environment { get; init; } = [];

    public static Exited Finish(Process process)
    {
        using (process)
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
                process.Kill(entireProcessTree: true);
            return new Exited(process.ExitCode, output.Result, errors.Result);
        }
    }

    public static void WaitUntil(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(2)));

    public Exited Run(params string[] arguments) => Finish(Start(arguments));

    public Process Start(params string[] arguments) => StartOther(Runtime, [Program, .. arguments]);

    public Process StartOther(string program, params string[] arguments) =>
        Process.Start(StartInfo(program, arguments));

    public ProcessStartInfo StartInfo(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var pair in Environment.Select(text => text.Split('=', 2)))
            start.Environment[pair[0]] = pair[1];
        return start;
    }
}
