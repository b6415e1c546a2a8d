namespace Pipeline.Tests.Support;

internal static class Tools
{
    /// <summary>A program on the PATH. The test is skipped if it is absent.</summary>
    public static string Find(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Needs {name} on the PATH.");
        return path;
    }
}
