using System.Globalization;
using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;

namespace Pipeline.Tests.Host;

public sealed class FaultTests : IDisposable
{
    private static readonly string[] Run = ["run", "p.yaml", "--json", "--plugins", Command.FixturePlugins];

    private readonly Workspace space = new();

    private Command Command => new(space.Folder);

    public void Dispose() => space.Dispose();

    [Fact]
    public void After_a_kill_at_any_moment_the_next_run_gives_the_clean_result()
    {
        WriteChain(stages: 12, rows: 30_000, milliseconds: 0);
        var clean = Command.Run([.. Run, "--store", "clean"]).ResultHash;

        // Each kill follows the appearance of a few more files, so kills land among the writes on any machine.
        foreach (var files in new[] { 1, 2, 3, 4, 5, 6, 7, 9, 11, 14 })
        {
            var before = FileCount();
            using var process = Command.Start(Run);
            Command.WaitUntil(() => process.HasExited || FileCount() >= before + files);
            process.Kill();
            process.WaitForExit();
        }

        Assert.Equal(clean, Command.Run(Run).ResultHash);
        var history = new RunHistory(space.Store);
        Assert.Contains(history.Ids, id => history.Read(id).Status == RunStatus.Interrupted);
        Assert.All(history.Ids, id => Assert.Empty(Verifier.Verify(space.Store, id).Problems));
    }

    [Fact]
    public void Two_runs_at_once_share_the_work_and_agree()
    {
        WriteChain(stages: 5, rows: 1000, milliseconds: 200);

        var both = new[] { Command.Start(Run), Command.Start(Run) }.Select(Command.Finish).ToList();

        var clean = Command.Run([.. Run, "--store", "clean"]).ResultHash;
        Assert.All(both, run => Assert.Equal(clean, run.ResultHash));
        Assert.Equal(5, both.Sum(run => run.Ran.Length));
        Assert.Empty(Command.Run(Run).Ran);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void An_interruption_stops_even_a_stage_that_ignores_it_and_keeps_what_finished(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        space.Write("hold", "");
        space.Write(
            "p.yaml",
            "stages: { first: { uses: test.add }, stuck: { uses: test.trouble, needs: { after: first }, with: { kind: hang } } }"
        );

        // A shell starts background jobs with SIGINT ignored, and that is inherited.
        var process = Command.StartOther(
            "env",
            OperatingSystem.IsLinux()
                ? ["--default-signal=INT", "dotnet", Command.Program, .. Run]
                : ["dotnet", Command.Program, .. Run]
        );
        Assert.StartsWith("first", process.StandardError.ReadLine());
        Command
            .Finish(
                Command.StartOther("sh", "-c", $"kill -{signal} {process.Id.ToString(CultureInfo.InvariantCulture)}")
            )
            .Expect(0);

        Assert.Equal("interrupted", (string)Command.Finish(process).Expect(130).Json["status"]);
        File.Delete(space.PathOf("hold"));
        Assert.Equal(["stuck"], Command.Run(Run).Ran);
    }

    [Fact]
    public void A_full_disk_is_named_and_loses_nothing()
    {
        const string Mount = "mount -t tmpfs -o size=200k tmpfs small";
        Directory.CreateDirectory(space.PathOf("small"));
        Assert.SkipUnless(
            OperatingSystem.IsLinux()
                && Command.Finish(Command.StartOther("sh", "-c", $"unshare -rm {Mount}")).Code == 0,
            "Needs a Linux mount namespace."
        );
        space.Write(
            "p.yaml",
            "stages: { first: { uses: test.add }, big: { uses: test.noise, needs: { after: first }, with: { rows: 100000 } } }"
        );

        var full = Command
            .Finish(
                Command.StartOther(
                    "unshare",
                    [
                        "-rm",
                        "sh",
                        "-c",
                        $"{Mount}; \"$@\" --store small; code=$?; cp -r small .pipeline; exit $code",
                        "sh",
                        "dotnet",
                        Command.Program,
                        .. Run,
                    ]
                )
            )
            .Expect(1);

        Assert.Contains("the disk is full", full.Errors);
        Command.Run("verify", "latest").Expect(0);
        Assert.Equal(["big"], Command.Run(Run).Ran);
    }

    private int FileCount()
    {
        try
        {
            return Directory.GetFiles(space.Store.Root, "*", SearchOption.AllDirectories).Length;
        }
        catch (DirectoryNotFoundException)
        {
            return 0;
        }
    }

    private void WriteChain(int stages, int rows, int milliseconds) =>
        space.Write(
            "p.yaml",
            "stages:\n"
                + string.Concat(
                    Enumerable
                        .Range(0, stages)
                        .Select(i =>
                            $"  s{i}: {{ uses: test.noise, with: {{ rows: {rows}, milliseconds: {milliseconds} }}{(i == 0 ? "" : $", needs: {{ after: s{i - 1} }}")} }}\n"
                        )
                )
        );
}
