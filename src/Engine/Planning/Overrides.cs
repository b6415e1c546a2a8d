using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Applies <c>--set STAGE.KEY=VALUE</c> to a document.</summary>
internal static class Overrides
{
    public static void Apply(string argument, PipelineDocument document, ProblemList problems)
    {
        var at = new Position(
            new YamlSource($"--set {argument}", Environment.CurrentDirectory, IsArgument: true),
            1,
            1
        );
        if (argument.Split('=', 2) is not [var target, var text] || target.Split('.') is not [var name, _, ..])
        {
            problems.Add(at, "write it as STAGE.KEY=VALUE, such as filter.particles=100000.");
            return;
        }

        if (!document.Stages.TryGetValue(name, out var stage))
        {
            problems.Add(at, $"there is no stage {Words.Quote(name)}. {Words.Suggest(name, document.Stages.Keys)}");
            return;
        }

        // Only brackets and quotes start YAML, so that a path can hold '#' or ': '.
        var value = text is ['[' or '{' or '"' or '\'', ..]
            ? YamlReader.Read(text, at.Source, problems.Add)
            : new YamlScalar(at, text);
        var setting = target[(name.Length + 1)..];

        // The source that the pipeline declares is that of the file it names, and would mislead an auditor about another.
        if (setting == "file")
            stage = stage with
            {
                With = stage.With with
                {
                    Entries =
                    [
                        .. stage.With.Entries.Where(entry =>
                            entry.Name != "source" || entry.Value.At.Source.IsArgument
                        ),
                    ],
                },
            };
        document.Stages[name] = stage with
        {
            With = (YamlMap)YamlPaths.Set(stage.With, setting.Split('.'), value),
            Matrix = stage.Matrix with
            {
                Entries =
                [
                    .. stage.Matrix.Entries.Where(axis =>
                        !$"{axis.Name}.".StartsWith($"{setting}.", StringComparison.Ordinal)
                    ),
                ],
            },
        };
    }
}
