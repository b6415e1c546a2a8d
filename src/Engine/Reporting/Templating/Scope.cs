namespace Pipeline.Engine.Reporting.Templating;

/// <summary>The values that a tag can name: the current item's, and then those of the scopes around it.</summary>
internal sealed record Scope(object? Item, Scope? Outer)
{
    private const string CurrentItem = "this";

    /// <param name="tag">The tag to blame if there is no such name.</param>
    public object? Find(string name, Tag tag)
    {
        if (name == CurrentItem)
            return Item;
        if (Item is Fields fields && fields.TryGetValue(name, out var value))
            return value;
        if (Outer is null)
            throw new TemplateException(tag, "names no field.");
        return Outer.Find(name, tag);
    }
}
