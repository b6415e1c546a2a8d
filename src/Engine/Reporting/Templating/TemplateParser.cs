namespace Pipeline.Engine.Reporting.Templating;

/// <summary>Reads the source of a <see cref="Template"/> into nodes, a line at a time.</summary>
internal sealed class TemplateParser
{
    private const string TagStart = "{{";
    private const string TagEnd = "}}";
    private const string If = "if";
    private const string Each = "each";
    private const string Else = "else";

    private readonly string template;
    private readonly List<Node> outermost = [];

    /// <summary>The innermost section whose closing tag is still to come.</summary>
    private OpenSection? section;

    private TemplateParser(string template) => this.template = template;

    /// <summary>Where the next node belongs.</summary>
    private List<Node> Nodes => section?.Otherwise ?? section?.Body ?? outermost;

    public static IReadOnlyList<Node> Parse(string template, string source)
    {
        var parser = new TemplateParser(template);
        var lines = source.TrimEnd().Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var line = lines[i].Trim();
            parser.ReadLine(line, lineNumber: i + 1);

            var isLast = i == lines.Length - 1;
            if (!isLast && !LeavesNoLine(line))
                parser.AddLiteral("\n");
        }

        if (parser.section is not null)
            throw new TemplateException(parser.section.Tag, "is never closed.");
        return parser.outermost;
    }

    /// <summary>Whether a line is blank, or holds only a comment or one tag of a section.</summary>
    private static bool LeavesNoLine(string line)
    {
        if (line.Length == 0)
            return true;

        var isOneTag =
            line.StartsWith(TagStart, StringComparison.Ordinal)
            && line.IndexOf(TagEnd, StringComparison.Ordinal) == line.Length - TagEnd.Length;
        return isOneTag && !IsName(line[TagStart.Length..^TagEnd.Length].Trim());
    }

    private static bool IsName(string text)
    {
        foreach (var letter in text)
        {
            if (!char.IsAsciiLetterOrDigit(letter) && letter != '_')
                return false;
        }

        return text is not ("" or Else);
    }

    private void ReadLine(string line, int lineNumber)
    {
        var rest = line;
        while (rest.Contains(TagStart, StringComparison.Ordinal))
        {
            var start = rest.IndexOf(TagStart, StringComparison.Ordinal);
            var end = rest.IndexOf(TagEnd, start, StringComparison.Ordinal);
            if (end < 0)
                throw new TemplateException(new Tag(rest[start..], template, lineNumber), "does not end on its line.");

            var inside = rest[(start + TagStart.Length)..end];
            AddLiteral(rest[..start]);
            ReadTag(new Tag(inside.Trim(), template, lineNumber));
            rest = rest[(end + TagEnd.Length)..];
        }

        AddLiteral(rest);
    }

    private void AddLiteral(string markup)
    {
        if (markup.Length > 0)
            Nodes.Add(new LiteralNode(markup));
    }

    private void ReadTag(Tag tag)
    {
        var isComment = tag.Text.StartsWith('!');
        if (isComment)
            return;

        if (tag.Text.StartsWith('#'))
            Open(tag);
        else if (tag.Text.StartsWith('/'))
            Close(tag);
        else if (tag.Text == Else)
            BeginOtherwise(tag);
        else if (IsName(tag.Text))
            Nodes.Add(new ValueNode(tag));
        else
            throw new TemplateException(tag, "is not a name.");
    }

    private void Open(Tag tag)
    {
        if (tag.Text[1..].Split(' ') is not [var keyword, var name] || keyword is not (If or Each) || !IsName(name))
            throw new TemplateException(tag, "must be '#if NAME' or '#each NAME'.");

        section = new OpenSection(tag, keyword, name, section);
    }

    private void BeginOtherwise(Tag tag)
    {
        if (section is not { Keyword: If, Otherwise: null })
            throw new TemplateException(tag, "belongs once inside an '#if'.");

        section.Otherwise = [];
    }

    private void Close(Tag tag)
    {
        var closed = section;
        if (closed is null || closed.Keyword != tag.Text[1..])
            throw new TemplateException(tag, "does not close the innermost open section.");

        section = closed.Outer;
        if (closed.Keyword == If)
            Nodes.Add(new IfNode(closed.Tag, closed.Name, closed.Body, closed.Otherwise ?? []));
        else
            Nodes.Add(new EachNode(closed.Tag, closed.Name, closed.Body));
    }

    /// <summary>An <c>#if</c> or <c>#each</c>, with as much of its content as has been read.</summary>
    private sealed record OpenSection(Tag Tag, string Keyword, string Name, OpenSection? Outer)
    {
        public List<Node> Body { get; } = [];

        /// <summary>Null until an <c>else</c> is met.</summary>
        public List<Node>? Otherwise { get; set; }
    }
}
