namespace Pipeline.Engine.Yaml;

/// <summary>Where some YAML was written: in a pipeline file, or in an argument on the command line.</summary>
/// <param name="Folder">The folder that its relative paths start from.</param>
internal sealed record YamlSource(string Name, string Folder, bool IsArgument = false);

/// <summary>A place in some YAML, for messages. Lines and columns count from 1.</summary>
internal sealed record Position(YamlSource Source, int Line, int Column)
{
    public static Position StartOf(YamlSource source) => new(source, Line: 1, Column: 1);

    public override string ToString() => Source.IsArgument ? Source.Name : $"{Source.Name}:{Line}:{Column}";
}
