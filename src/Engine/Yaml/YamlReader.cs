using Pipeline.Sdk.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Pipeline.Engine.Yaml;

/// <summary>
/// Builds a tree with positions from the events of YamlDotNet's parser. That library's deserialiser does not suit: it
/// lets a repeated key win, guesses types, and expands aliases without limit.
/// </summary>
internal sealed class YamlReader
{
    // These limits, which docs/limits.md lists, keep a hostile file from exhausting the memory or the call stack.
    public const int MostBytes = 1_000_000;
    public const int MostDepth = 32;
    public const int MostValues = 200_000;

    /// <summary>The key by which a map takes in the entries of another.</summary>
    private const string MergeKey = "<<";

    private readonly Parser parser;
    private readonly YamlSource source;
    private readonly Action<Position, string> report;
    private readonly Dictionary<string, SizedNode> anchors = [];

    private YamlReader(string text, YamlSource source, Action<Position, string> report)
    {
        parser = new Parser(new StringReader(text));
        this.source = source;
        this.report = report;
    }

    /// <param name="problems">Hears of bad or repeated keys, after which the rest can still be checked.</param>
    /// <exception cref="PipelineException">The text is not valid YAML, or passes a limit.</exception>
    public static YamlNode Read(string text, YamlSource source, Action<Position, string> problems)
    {
        // Mending can spoil a sentence that was valid as it stood, by making a key of "Source:" within it.
        var mended = PastedText.Mend(text);
        var isSpoilt = mended != text && !IsValid(mended, source) && IsValid(text, source);
        return Parse(isSpoilt ? text : mended, source, problems);
    }

    private static bool IsValid(string text, YamlSource source)
    {
        try
        {
            Parse(text, source, problems: (_, _) => { });
            return true;
        }
        catch (PipelineException)
        {
            return false;
        }
    }

    private static YamlNode Parse(string text, YamlSource source, Action<Position, string> problems)
    {
        var reader = new YamlReader(text, source, problems);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException fault)
        {
            throw SyntaxErrors.Explain(text, reader.At(fault.Start), fault.Message);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // The scanner throws these, with no position, for some unclosed brackets and bad escapes.
            var reached = reader.At(reader.parser.Current?.End ?? Mark.Empty);
            throw SyntaxErrors.Explain(text, reached, "Something here or just after is not closed");
        }
    }

    private YamlNode ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
            return new YamlScalar(Position.StartOf(source), "");

        var root = ReadNode(depth: 1).Node;
        parser.Consume<DocumentEnd>();
        if (parser.TryConsume<DocumentStart>(out var second))
            throw Refuse(second, "a second YAML document starts here. Keep one pipeline in a file.");
        return root;
    }

    private SizedNode ReadNode(int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        if (depth > MostDepth)
            throw TooDeep(start);
        if (start is NodeEvent { Tag.IsEmpty: false } tagged)
        {
            var tag = Words.Quote(tagged.Tag.Value);
            throw Refuse(start, $"the tag {tag} has no meaning here. Remove it, or put the text in quotes.");
        }

        var node = start switch
        {
            AnchorAlias alias => Resolve(alias),
            Scalar scalar => ReadScalar(scalar),
            _ => ReadCollection(start, depth),
        };

        // An alias can bring a deep tree into a place that is deep already.
        if (depth + node.Levels - 1 > MostDepth)
            throw TooDeep(start);
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            anchors[anchored.Anchor.Value] = node;
        return node;
    }

    private SizedNode Resolve(AnchorAlias alias)
    {
        var name = alias.Value.Value;
        if (anchors.TryGetValue(name, out var anchored))
            return anchored;

        throw Refuse(
            alias,
            $"no finished anchor named {Words.Quote(name)} comes before this. "
                + "Define it with &, or put the text in quotes."
        );
    }

    private SizedNode ReadScalar(Scalar scalar)
    {
        var node = new YamlScalar(At(scalar.Start), scalar.Value, IsPlain: scalar.Style == ScalarStyle.Plain);
        return new SizedNode(node, Values: 1, Levels: 1);
    }

    private SizedNode ReadCollection(ParsingEvent start, int depth)
    {
        var children = new List<YamlNode>();
        var values = 1;
        var levelsBelow = 0;
        while (!TryConsumeCollectionEnd())
        {
            var child = ReadNode(depth + 1);
            children.Add(child.Node);
            values += child.Values;
            levelsBelow = Math.Max(levelsBelow, child.Levels);
            if (values > MostValues)
                throw TooLarge(start);
        }

        var at = At(start.Start);
        YamlNode node = start is MappingStart ? ToMap(at, children) : new YamlList(at, children);
        return new SizedNode(node, values, levelsBelow + 1);
    }

    private bool TryConsumeCollectionEnd() =>
        parser.TryConsume<SequenceEnd>(out _) || parser.TryConsume<MappingEnd>(out _);

    /// <param name="keysAndValues">Each key, followed by its value.</param>
    private YamlMap ToMap(Position at, List<YamlNode> keysAndValues)
    {
        if (keysAndValues.Count % 2 == 1)
        {
            var lastKey = keysAndValues[^1];
            throw new PipelineException(
                lastKey.At.ToString(),
                "this is not valid YAML. This key has no value. Check that brackets are closed, each by its own kind."
            );
        }

        var entries = new OrderedDictionary<string, YamlEntry>();
        var merged = new List<YamlEntry>();
        for (var i = 0; i < keysAndValues.Count; i += 2)
        {
            var key = keysAndValues[i];
            var value = keysAndValues[i + 1];
            if (key is YamlScalar { Text: MergeKey, IsPlain: true } && value is YamlMap shared)
                merged.AddRange(shared.Entries);
            else
                AddEntry(entries, key, value);
        }

        // A map's own keys win over those that are merged into it.
        foreach (var entry in merged)
            entries.TryAdd(entry.Name, entry);
        return new YamlMap(at, [.. entries.Values]);
    }

    private void AddEntry(OrderedDictionary<string, YamlEntry> entries, YamlNode key, YamlNode value)
    {
        if (key is not YamlScalar name)
        {
            report(key.At, $"a key is a plain name, not {key.Described}. Remove the brackets.");
            return;
        }

        if (entries.TryGetValue(name.Text, out var first))
        {
            var firstLine = first.Key.At.Line;
            report(key.At, $"{Words.Quote(name.Text)} is given twice, here and on line {firstLine}. Keep one.");
            return;
        }

        entries.Add(name.Text, new YamlEntry(name, value));
    }

    private PipelineException TooDeep(ParsingEvent start) =>
        Refuse(start, $"this is nested more than {MostDepth} levels deep. Flatten it.");

    private PipelineException TooLarge(ParsingEvent start) =>
        Refuse(
            start,
            $"with its aliases expanded this holds more than {Words.Count(MostValues)} values. "
                + "Put data in files, and use fewer aliases."
        );

    private PipelineException Refuse(ParsingEvent start, string message) => new(At(start.Start).ToString(), message);

    private Position At(Mark mark) => new(source, (int)mark.Line, (int)mark.Column);

    /// <summary>A node with the size that it has once aliases are expanded. Both counts include the node.</summary>
    private sealed record SizedNode(YamlNode Node, int Values, int Levels);
}
