using System.Globalization;
using System.Text;
using Pipeline.Formats.Drawing;

namespace Pipeline.Engine.Reporting.Templating;

/// <summary>A piece of a parsed template, which knows how to write itself.</summary>
internal abstract class Node
{
    public static void WriteAll(IReadOnlyList<Node> nodes, StringBuilder output, Scope scope)
    {
        for (var i = 0; i < nodes.Count; i++)
            nodes[i].Write(output, scope);
    }

    protected abstract void Write(StringBuilder output, Scope scope);
}

/// <summary>The template's own markup, between its tags.</summary>
internal sealed class LiteralNode(string markup) : Node
{
    protected override void Write(StringBuilder output, Scope scope) => output.Append(markup);
}

/// <summary><c>{{name}}</c>. This is the one place where a value enters a page.</summary>
internal sealed class ValueNode(Tag tag) : Node
{
    protected override void Write(StringBuilder output, Scope scope)
    {
        var markup = scope.Find(tag.Text, tag) switch
        {
            null => "",
            string text => Markup.Escape(text),
            int number => number.ToString(CultureInfo.InvariantCulture),
            long number => number.ToString(CultureInfo.InvariantCulture),
            Html html => html.Text,
            _ => throw new TemplateException(tag, "needs text, a whole number or Html."),
        };
        output.Append(markup);
    }
}

/// <summary><c>{{#if name}}</c>, with what follows its <c>{{else}}</c>.</summary>
internal sealed class IfNode(Tag tag, string name, IReadOnlyList<Node> body, IReadOnlyList<Node> otherwise) : Node
{
    protected override void Write(StringBuilder output, Scope scope)
    {
        var holds = scope.Find(name, tag) switch
        {
            null => false,
            bool flag => flag,
            string => true,
            Html html => !html.IsEmpty,
            IReadOnlyList<object?> items => items.Count > 0,
            _ => throw new TemplateException(tag, "needs a bool, text, Html or a list."),
        };
        WriteAll(holds ? body : otherwise, output, scope);
    }
}

/// <summary><c>{{#each name}}</c>.</summary>
internal sealed class EachNode(Tag tag, string name, IReadOnlyList<Node> body) : Node
{
    protected override void Write(StringBuilder output, Scope scope)
    {
        if (scope.Find(name, tag) is not IReadOnlyList<object?> items)
            throw new TemplateException(tag, "needs a list.");

        foreach (var item in items)
            WriteAll(body, output, new Scope(item, scope));
    }
}
