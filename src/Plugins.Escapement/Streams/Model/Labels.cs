namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>Makes the labels in the brackets of quantities' names.</summary>
internal static class Labels
{
    /// <summary>The label of a stream, a species or a method that the counts do not name.</summary>
    public const string Unnamed = "all";

    /// <summary>The parts that are given, with spaces between them.</summary>
    public static string Join(params string?[] parts)
    {
        var label = string.Join(' ', parts.OfType<string>());
        return label.Length > 0 ? label : Unnamed;
    }
}
