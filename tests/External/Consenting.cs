using System.IO.Compression;
using System.Text;
using Pipeline.Engine;
using Pipeline.Engine.External;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Running;

namespace Pipeline.Tests.External;

/// <summary>Runs a workspace's p.yaml in this process, as with --allow-external.</summary>
internal static class Consenting
{
    public static Finished RunAllowed(this Workspace space, bool refresh = false, params string[] overrides)
    {
        var planner = new ExternalPlanner(space.Stages, space.Store, say: _ => { })
        {
            IsAllowed = true,
            Refreshes = refresh,
        };
        var plan = planner.ToRun(new PlanRequest(space.PathOf("p.yaml"), overrides), CancellationToken.None);
        return space.Run(plan, new RunOptions(Threads: 2, AllowsExternal: true));
    }

    /// <summary>The message of a run that must stop before any stage begins.</summary>
    public static string FetchFailure(this Workspace space, ExitCode expected = ExitCode.StageFailed)
    {
        var fault = Assert.ThrowsAny<PipelineException>(() => space.RunAllowed(refresh: true));
        Assert.True(fault.ExitCode == expected, fault.Message);
        return fault.Message;
    }

    /// <summary>Checks every file under a path, and every file within an archive there.</summary>
    public static void AssertNowhereIn(string folder, params string[] secrets)
    {
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        foreach (var file in files)
        {
            var text = file + string.Concat(ContentsOf(file).Select(Encoding.Latin1.GetString));
            Assert.All(secrets, secret => Assert.False(text.Contains(secret), $"{file} holds {secret}."));
        }
    }

    private static IEnumerable<byte[]> ContentsOf(string file)
    {
        yield return File.ReadAllBytes(file);
        if (Path.GetExtension(file) != ".zip")
            yield break;

        using var zip = ZipFile.OpenRead(file);
        foreach (var entry in zip.Entries)
        {
            using var content = new MemoryStream();
            entry.Open().CopyTo(content);
            yield return content.ToArray();
        }
    }
}
