using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Support;

/// <summary>Where the checkout's files are.</summary>
internal static class Repository
{
    private static readonly DirectoryInfo Output = new(AppContext.BaseDirectory);

    public static string Root { get; } = Output.Parent.Parent.Parent.Parent.FullName;

    /// <summary>The folder that a project builds into, in the tests' own configuration.</summary>
    public static string Built(string project) => Path.Combine(Output.Parent.Parent.FullName, project, Output.Name);

    public static string File(string path) => Path.Combine(Root, path);

    public static string Pipeline(string name) => File($"pipelines/{name}.yaml");

    /// <summary>Answers from independent implementations. tests/Reference/README.md gives their sources.</summary>
    public static Table Reference(string name) => Csv(File($"tests/Reference/{name}.csv"));

    public static Table Csv(string path) =>
        DelimitedReader.Read(System.IO.File.ReadAllText(path), new Dialect(), new Reading()).Table;
}
