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

    /// <summary>The test is skipped unless R and these packages are installed.</summary>
    public static void RequireR(params string[] packages)
    {
        var rscript = Find("Rscript");
        if (packages.Length == 0)
            return;

        var finding = $"invisible(find.package(c('{string.Join("', '", packages)}')))";
        var found = Command.Finish(new Command(".").StartOther(rscript, "-e", finding));
        Assert.SkipUnless(found.Code == 0, $"Needs the R packages {string.Join(" and ", packages)}.");
    }
}
