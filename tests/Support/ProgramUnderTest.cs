namespace Pipeline.Tests.Support;

/// <summary>
/// The build that the tests' commands run. They start it hundreds of times, so the minute that the launcher takes to
/// compile it ahead of time is soon repaid.
/// </summary>
internal static class ProgramUnderTest
{
    private static readonly Lazy<string> Chosen = new(Choose);

    /// <summary>The path of its pipeline.dll.</summary>
    public static string Dll => Chosen.Value;

    private static string Choose()
    {
        if (Environment.GetEnvironmentVariable("PIPELINE_TEST_PROGRAM") is { } named)
            return Path.GetFullPath(named, Repository.Root);

        var folder = OperatingSystem.IsWindows() ? Repository.Built("Host") : LaunchersBuild();
        return Path.Combine(folder, "pipeline.dll");
    }

    private static string LaunchersBuild()
    {
        Command.Finish(new Command(Repository.Root).StartOther("bash", "pipeline", "--version")).Expect(0);

        // The launcher does not build again for an edit to a starter, because it reads those from pipelines/.
        var folder = Repository.File("build/launcher/app");
        Workspace.Copy(Path.Combine(Repository.Built("Host"), "starters"), Path.Combine(folder, "starters"));
        return folder;
    }
}
