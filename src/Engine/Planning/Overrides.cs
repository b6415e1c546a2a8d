using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Applies <c>--set STAGE.KEY=VALUE</c> to a pipeline's document.</summary>
internal static class Overrides
{
    public static void Apply(string argument, PipelineDocument document, ProblemList problems)
    {
        var at = Position.StartOf(new YamlSource($"--set {argument}", Environment.CurrentDirectory, IsArgument: true));
        var assignment = Parse(argument);
        if (assignment is null)
        {
            problems.Add(at, "write it as STAGE.KEY=VALUE, such as filter.particles=100000.");
            return;
        }

        var name = assignment.Stage;
        if (!document.Stages.TryGetValue(name, out var stage))
        {
            problems.Add(at, $"there is no stage {Words.Quote(name)}. {Words.Suggest(name, document.Stages.Keys)}");
            return;
        }

        var value = ReadValue(assignment.Value, at, problems);
        document.Stages[name] = WithSetting(stage, assignment.Setting, value);
    }

    /// <summary>Null unless the argument has an equals sign, with a dot somewhere before it.</summary>
    private static Assignment? Parse(string argument)
    {
        var equalsSign = argument.IndexOf('=');
        var dot = argument.IndexOf('.');
        if (dot < 0 || equalsSign < dot)
            return null;

        return new Assignment(
            Stage: argument[..dot],
            Setting: argument[(dot + 1)..equalsSign],
            Value: argument[(equalsSign + 1)..]
        );
    }

    /// <summary>Only a value that starts with a bracket or a quote is YAML, so a path can hold '#' or ': '.</summary>
    private static YamlNode ReadValue(string text, Position at, ProblemList problems)
    {
        var isYaml = text.Length > 0 && text[0] is '[' or '{' or '"' or '\'';
        return isYaml ? YamlReader.Read(text, at.Source, problems.Add) : new YamlScalar(at, text);
    }

    private static StageDefinition WithSetting(StageDefinition stage, string setting, YamlNode value)
    {
        var settings = stage.With.Keeping(entry => entry.Value.At.Source.IsArgument || !IsReplaced(entry));

        // A setting that is given a value is no longer varied, and nor is any part of it.
        var matrix = stage.Matrix.Keeping(axis => !IsWithin(axis.Name, setting) && !IsReplaced(axis));
        return stage with { With = (YamlMap)YamlPaths.Set(settings, setting, value), Matrix = matrix };

        bool IsReplaced(YamlEntry entry) => SourceSettings.IsReplaced(stage, entry.Name.Split('.')[0], setting);
    }

    private static bool IsWithin(string path, string setting) =>
        path == setting || path.StartsWith(setting + ".", StringComparison.Ordinal);

    /// <summary>The three parts of an argument.</summary>
    private sealed record Assignment(string Stage, string Setting, string Value);
}
