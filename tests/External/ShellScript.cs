namespace Pipeline.Tests.External;

/// <summary>A pipeline whose stage 'fit' runs a shell script, which starts far sooner than R.</summary>
internal static class ShellScript
{
    public const string OneEstimate = "printf 'parameter,estimate\\nmsy,5\\n' > outputs/estimates.csv";

    /// <param name="stageKeys">More keys of the stage, each followed by a comma.</param>
    public static void Write(
        Workspace space,
        string script,
        string settings = "outputs: estimates",
        string stageKeys = ""
    )
    {
        space.Write("fit.sh", $"#!{Tools.Find("sh")}\n{script}\n");
        space.Write("counts.csv", "stream,count\na,5\nb,7\n");
        space.Write(
            "p.yaml",
            $$"""
            stages:
              counts: { uses: ingest, with: { file: counts.csv } }
              fit: { uses: script, needs: { counts: counts }, {{stageKeys}} with: { run: fit.sh, {{settings}} } }
            """
        );
    }

    /// <summary>Whether the process whose id a script left in a file still runs. A zombie does not.</summary>
    public static bool IsRunning(string idFile)
    {
        var ps = new Command(".").StartOther(Tools.Find("ps"), "-o", "stat=", "-p", File.ReadAllText(idFile).Trim());
        return Command.Finish(ps).Output.Trim() is [not 'Z', ..];
    }
}
