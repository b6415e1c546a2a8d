using System.Diagnostics;

namespace Pipeline.Tests.Platforms;

/// <summary>
/// A Windows 10 of Wine's in a temporary folder, in which the win-x64 build runs. It starts when a test first asks
/// for it, and that test is skipped without Wine or the build.
/// </summary>
public sealed class Wine : IDisposable
{
    private const string BuildVariable = "PIPELINE_TEST_WINDOWS";

    /// <summary>The server outlives each command by this long, and so ends by itself if the tests are killed.</summary>
    private const int IdleSeconds = 120;

    /// <summary>Without these, Wine neither offers to download Gecko nor adds to the user's menus.</summary>
    private const string DisabledLibraries = "mshtml,winemenubuilder.exe";

    private Workspace home;

    private string[] Variables =>
        [
            $"HOME={home.Folder}",
            $"WINEPREFIX={home.PathOf("prefix")}",
            $"WINEDLLOVERRIDES={DisabledLibraries}=",
            "WINEDEBUG=-all",
            "DISPLAY=",
            // Wine would otherwise ask this machine's print server for its printers.
            $"CUPS_SERVER={home.PathOf("no-printers")}",
            // .NET's double mapping of its machine code does not work under Wine.
            "DOTNET_EnableWriteXorExecute=0",
        ];

    /// <summary>The Windows build, run in a folder.</summary>
    internal Command In(string folder)
    {
        var wine = Tools.Find("wine");
        var program = Environment.GetEnvironmentVariable(BuildVariable);
        Assert.SkipUnless(File.Exists(program), $"Needs {BuildVariable} to name the win-x64 build's pipeline.exe.");
        if (home is null)
            Start();

        return new Command(folder)
        {
            Runtime = wine,
            Program = Path.GetFullPath(program),
            Environment = Variables,
        };
    }

    /// <summary>Another Windows program keeps a file open for writing, as Excel does, until this is disposed.</summary>
    internal IDisposable Hold(string path)
    {
        var command = In(Path.GetDirectoryName(path));
        var start = command.StartInfo(command.Runtime, "cmd", "/c", $"cmd /k echo held 2>>{Path.GetFileName(path)}");
        start.RedirectStandardInput = true;
        var holder = Process.Start(start);
        Assert.StartsWith("held", holder.StandardOutput.ReadLine());
        return new Holder(holder);
    }

    public void Dispose()
    {
        if (home is null)
            return;

        Shell("wineserver --kill; wineserver --wait");
        home.Dispose();
    }

    private void Start()
    {
        home = new Workspace();
        Directory.CreateDirectory(home.PathOf("prefix"));

        // Without mscoree, Wine does not offer to download Mono. It asks only now, and .NET needs that library later.
        Shell(
                $"wineserver -p{IdleSeconds} && WINEDLLOVERRIDES='mscoree,{DisabledLibraries}=' wine wineboot --init "
                    + "&& wine winecfg -v win10"
            )
            .Expect(0);
    }

    /// <summary>The output goes nowhere, because Wine's services would keep a pipe open for as long as they run.</summary>
    private Exited Shell(string script)
    {
        var command = new Command(home.Folder) { Environment = Variables };
        return Command.Finish(command.StartOther("sh", "-c", $"exec >/dev/null 2>&1; {script}"));
    }

    private sealed class Holder(Process process) : IDisposable
    {
        public void Dispose()
        {
            process.StandardInput.Close();
            Command.Finish(process);
        }
    }
}

/// <summary>The tests that share one Wine, which takes several seconds to set up. They run one at a time.</summary>
[CollectionDefinition]
public sealed class UnderWine : ICollectionFixture<Wine>;
