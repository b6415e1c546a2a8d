using System.Text.Json.Nodes;

namespace Pipeline.Tests.Releases;

/// <summary>Scripts, pipelines and plugins written against release 1 find all that they used.</summary>
public sealed class InterfaceTests : IDisposable
{
    private readonly Workspace space = new();

    private Command Command => new(space.Folder);

    public void Dispose() => space.Dispose();

    [Fact]
    public void Every_command_keeps_its_flags()
    {
        foreach (var (name, flags) in Release.First.Interface.Commands)
        {
            var help = Command.Run(name, "--help").Expect(0).Output;

            Assert.All(flags, flag => Assert.Contains($"\n  {flag} ", help));
        }
    }

    [Fact]
    public void Every_stage_keeps_its_ports_settings_and_defaults_and_demands_nothing_new()
    {
        var stages = Command.Run("stages", "--json").Expect(0).Json.AsArray().ToDictionary(Name);

        foreach (var (name, released) in Release.First.Interface.Stages)
        {
            var ports = stages[name]["ports"].AsArray();
            var requiredPorts = ports.Where(port => !(bool)port["optional"]).Select(Name);
            var defaults = stages[name]["settings"].AsArray().ToDictionary(Name, setting => (string)setting["default"]);
            var newSettings = defaults.Keys.Except(released.Defaults.Keys);

            Assert.Empty(released.Ports.Except(ports.Select(Name)));
            Assert.Empty(requiredPorts.Except(released.RequiredPorts));
            Assert.Empty(released.Defaults.Keys.Except(defaults.Keys));

            // Every released pipeline gives a setting that was required, so it may become optional.
            var releasedDefaults = released.Defaults.Where(setting => setting.Value != "required");
            Assert.All(releasedDefaults, setting => Assert.Equal(setting.Value, defaults[setting.Key]));
            Assert.DoesNotContain(newSettings, setting => !setting.Contains('.') && defaults[setting] == "required");
        }
    }

    [Fact]
    public void The_sample_plugin_as_compiled_against_release_1_loads_and_gives_the_same_result()
    {
        var starter = Release.First.PathOf("Schaefer/starters/schaefer.yaml");

        var run = Command.Run("run", starter, "--plugins", Release.First.PathOf("compiled"), "--json");

        Assert.Equal(Release.First.SampleResultHash, run.ResultHash);
    }

    private static string Name(JsonNode node) => (string)node["name"];
}
