namespace Pipeline.Tests.Platforms;

/// <summary>
/// Scripts under the Windows build. R for Windows is not installed, so Wine's cmd.exe stands in for it.
/// </summary>
[Collection<UnderWine>]
public sealed class WindowsScriptTests(Wine wine) : IDisposable
{
    private const string KeyOfR = @"HKCU\Software\R-core\R";

    private readonly Workspace space = new();

    private Command Windows => wine.In(space.Folder);

    public void Dispose() => space.Dispose();

    [Fact]
    public void Rscript_is_found_where_its_installer_says_though_it_is_not_on_the_PATH()
    {
        space.Write("fit.R", "");
        space.Write("p.yaml", "stages: { fit: { uses: script, with: { run: fit.R, outputs: estimates } } }");
        Assert.Contains("R was not found", Windows.Run("validate", "p.yaml", "--allow-external").Expect(2).Errors);

        Directory.CreateDirectory(space.PathOf("R 4/bin/x64"));
        Other("cmd", "/c", "copy", @"C:\windows\system32\cmd.exe", @"R 4\bin\x64\Rscript.exe");
        Other("reg", "add", KeyOfR, "/v", "InstallPath", "/d", "Z:" + space.PathOf("R 4").Replace('/', '\\'), "/f");
        var run = Windows.Run("run", "p.yaml", "--allow-external", "--json").Expect(1);
        Other("reg", "delete", KeyOfR, "/f");

        Assert.Contains("Windows", (string)run.Json["stages"][0]["script"]["interpreter"]);
        Assert.Contains("did not write outputs/estimates.csv", run.Errors);
    }

    [Fact]
    public void A_program_runs_in_its_folder_and_a_worker_that_it_leaves_is_ended()
    {
        var beat = "Z:" + space.PathOf("beat").Replace('/', '\\');
        space.Write("worker.bat", $":again\r\necho x>>\"{beat}\"\r\ngoto again\r\n");
        space.Write(
            "fit.bat",
            $"start /b cmd /c worker.bat\r\n:wait\r\nif not exist \"{beat}\" goto wait\r\n"
                + "copy inputs\\given.csv outputs\\estimates.csv\r\n"
        );
        space.Write("given.csv", "parameter,estimate\nmsy,0.1\n");
        space.Write(
            "p.yaml",
            """
            stages:
              given: { uses: ingest, with: { file: given.csv } }
              fit:
                uses: script
                needs: { given: given }
                with: { run: fit.bat, files: worker.bat, outputs: estimates }
            """
        );

        Assert.Contains("msy is 0.1.", Windows.Run("run", "p.yaml", "--allow-external").Expect(0).Output);

        var beats = new FileInfo(space.PathOf("beat")).Length;
        var refused = Windows.Run("run", "p.yaml", "--allow-external", "--set", "fit.arguments=a&b").Expect(2);
        Assert.Contains("would pass through a shell", refused.Errors);
        Assert.Equal(beats, new FileInfo(space.PathOf("beat")).Length);
    }

    private void Other(params string[] words) => Command.Finish(Windows.StartOther(Windows.Runtime, words)).Expect(0);
}
