using System.Reflection;

namespace Pipeline.Tests;

public class ArchitectureTests
{
    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Repository.File("src")).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Projects_use_only_the_layers_below_them(string project)
    {
        string[] allowed = project switch
        {
            "Numerics" => [],
            "Sdk" => ["Numerics"],
            "Formats" => ["Numerics", "Sdk"],
            "Engine" or "Stages" => ["Numerics", "Sdk", "Formats"],
            "Host" => ["Sdk", "Formats", "Engine", "Stages"],
            _ => ["Numerics", "Sdk"],
        };
        var used = Load(project)
            .GetReferencedAssemblies()
            .Select(name => name.Name)
            .Where(name => name.StartsWith("Pipeline.", StringComparison.Ordinal));

        Assert.Empty(used.Select(name => name["Pipeline.".Length..]).Except(allowed));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Only_the_contracts_and_entry_points_are_public(string project)
    {
        var exposed = Load(project)
            .GetExportedTypes()
            .Where(type => !type.IsAssignableTo(typeof(Pipeline.Sdk.Stages.IPlugin)));

        Assert.Equal(project is "Sdk" or "Numerics", exposed.Any());
    }

    private static Assembly Load(string project) =>
        Assembly.Load(project == "Host" ? "pipeline" : $"Pipeline.{project}");
}
