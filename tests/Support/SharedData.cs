namespace Pipeline.Tests.Support;

/// <summary>Data that may not be redistributed, and so lie outside the repository.</summary>
internal static class SharedData
{
    /// <summary>The file's path. The test is skipped if it is absent.</summary>
    public static string File(string name)
    {
        var path = Path.GetFullPath(
            Path.Combine(Environment.GetEnvironmentVariable("PIPELINE_TEST_DATA") ?? "../shared/data", name),
            Repository.Root
        );
        Assert.SkipUnless(Path.Exists(path), $"Needs {name} in the folder that PIPELINE_TEST_DATA names.");
        return path;
    }
}
