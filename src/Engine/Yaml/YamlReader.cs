using Pipeline.Sdk.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Pipeline.Engine.Yaml;

/// <summary>
/// Builds a tree with positions from YamlDotNet's parser events. Its deserialiser is of no use here: it lets a
/// repeated key win, guesses types, and expands aliases without limit.
/// </summary>
internal sealed class YamlReader
{
    public const int MostBytes = 1_000_000;
    public const int MostDepth = 32;
    public const int MostValues = 200_000;

    private readonly Parser parser;
    private readonly YamlSource source;
    private readonly Dictionary<AnchorName, Sized> anchors = [];

    private YamlReader(string text, YamlSource source) =>
        (parser, this.source) = (new Parser(new StringReader(text)), source);

    /// <summary>Repeated keys go to <paramref name="problems"/>, so that the rest of the file can still be checked.</summary>
    public static YamlNode Read(string text, YamlSource source, Action<Position, string> problems)
    {
        var reader = new YamlReader(text, source);
        try
        {
            return reader.ReadDocument(problems);
        }
        catch (YamlException fault)
        {
            throw Broken(text, reader.At(fault.Start), fault.Message);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // The scanner throws these, with no position, for some unclosed brackets and bad escapes.
            throw Broken(
                text,
                reader.At(reader.parser.Current?.End ?? Mark.Empty),
                "Something here or just after is not closed"
            );
        }
    }

    private static PipelineException Broken(string text, Position at, string cause)
    {
        // For a tab, the scanner gives the place where it began to look ahead, which may be lines earlier.
        var nearby = text.Split('\n')
            .Index()
            .Skip(at.Line - 1)
            .Take(cause.Contains("tab", StringComparison.Ordinal) ? int.MaxValue : 2);
        foreach (var (index, line) in nearby.Where(line => line.Item.AsSpan().TrimStart(' ').StartsWith('\t')))
            return new PipelineException(
                (at with { Line = index + 1, Column = line.IndexOf('\t') + 1 }).ToString(),
                "this line is indented with a tab, which YAML forbids. Use spaces."
            );

        var remedy =
            cause.Contains("escape", StringComparison.Ordinal)
            || cause.Contains("hexadecimal", StringComparison.Ordinal)
                ? "Write a Windows path in single quotes, or with forward slashes."
                : "Check the indentation, that brackets and quotes are closed, and that text holding ': ' is in quotes.";
        return new PipelineException(at.ToString(), $"this is not valid YAML. {cause.TrimEnd('.')}. {remedy}");
    }

    private YamlNode ReadDocument(Action<Position, string> problems)
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
            return new YamlScalar(new Position(source, 1, 1), "");

        var root = ReadNode(1, problems).Node;
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out var second)
            ? throw Refuse(second, "a second YAML document starts here. Keep one pipeline in a file.")
            : root;
    }

    private Sized ReadNode(int depth, Action<Position, string> problems)
    {
        var start = parser.Consume<ParsingEvent>();
        if (depth > MostDepth)
            throw TooDeep(start);
        if (start is NodeEvent { Tag.IsEmpty: false } tagged)
            throw Refuse(
                start,
                $"the tag {Words.Quote(tagged.Tag.Value)} has no meaning here. Remove it, or put the text in quotes."
            );

        var sized = start switch
        {
            AnchorAlias alias => anchors.GetValueOrDefault(alias.Value)
                ?? throw Refuse(
                    start,
                    $"no finished anchor named {Words.Quote(alias.Value.Value)} comes before this. Define it with &, or put the text in quotes."
                ),
            Scalar scalar => new Sized(
                new YamlScalar(At(start.Start), scalar.Value, scalar.Style == ScalarStyle.Plain),
                1,
                1
            ),
            _ => ReadCollection(start, depth, problems),
        };
        if (depth + sized.Depth - 1 > MostDepth)
            throw TooDeep(start);
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            anchors[anchored.Anchor] = sized;
        return sized;
    }

    private Sized ReadCollection(ParsingEvent start, int depth, Action<Position, string> problems)
    {
        var children = new List<YamlNode>();
        var values = 1;
        var deepest = 0;
        while (!parser.TryConsume<SequenceEnd>(out _) && !parser.TryConsume<MappingEnd>(out _))
        {
            var child = ReadNode(depth + 1, problems);
            children.Add(child.Node);
            values += child.Values;
            deepest = Math.Max(deepest, child.Depth);
            if (values > MostValues)
                throw Refuse(
                    start,
                    $"with its aliases expanded this holds more than {Words.Count(MostValues)} values. Put data in files, and use fewer aliases."
                );
        }

        if (start is MappingStart && children.Count % 2 == 1)
            throw new PipelineException(
                children[^1].At.ToString(),
                "this is not valid YAML. This key has no value. Check that brackets are closed, each by its own kind."
            );

        var at = At(start.Start);
        return new Sized(
            start is MappingStart ? ToMap(at, children, problems) : new YamlList(at, children),
            values,
            deepest + 1
        );
    }

    private static YamlMap ToMap(Position at, List<YamlNode> keysAndValues, Action<Position, string> problems)
    {
        var entries = new OrderedDictionary<string, YamlEntry>();
        var merged = new List<YamlEntry>();
        foreach (var pair in keysAndValues.Chunk(2))
        {
            if (pair[0] is not YamlScalar key)
                problems(pair[0].At, $"a key is a plain name, not {pair[0].Described}. Remove the brackets.");
            else if (key is { Text: "<<", IsPlain: true } && pair[1] is YamlMap shared)
                merged.AddRange(shared.Entries);
            else if (!entries.TryAdd(key.Text, new YamlEntry(key, pair[1])))
                problems(
                    key.At,
                    $"{Words.Quote(key.Text)} is given twice, here and on line {entries[key.Text].Key.At.Line}. Keep one."
                );
        }

        foreach (var entry in merged)
            entries.TryAdd(entry.Name, entry);
        return new YamlMap(at, [.. entries.Values]);
    }

    private PipelineException TooDeep(ParsingEvent at) =>
        Refuse(at, $"this is nested more than {MostDepth} levels deep. Flatten it.");

    private PipelineException Refuse(ParsingEvent at, string message) => new(At(at.Start).ToString(), message);

    private Position At(Mark mark) => new(source, (int)mark.Line, (int)mark.Column);

    /// <summary>A node with the size that it has once aliases are expanded.</summary>
    private sealed record Sized(YamlNode Node, int Values, int Depth);
}
