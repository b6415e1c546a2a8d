namespace Pipeline.Engine.Reporting.Templating;

/// <summary>A mistake in a template, or in the fields that it was given. No user's input can cause one.</summary>
internal sealed class TemplateException(Tag tag, string problem)
    : Exception($"{tag.Template}, line {tag.Line}: '{tag.Text}' {problem}");

/// <summary>The text between a pair of double braces, and where it is written.</summary>
internal sealed record Tag(string Text, string Template, int Line);
