namespace Pipeline.Sdk.Text;

/// <summary>Takes apart names such as <c>escapement[1993]</c>, which quantities and stages' instances have.</summary>
internal static class BracketedName
{
    public static bool HasLabel(string name) => name.EndsWith(']');

    /// <summary>What comes before the bracket, or the whole name if there is none.</summary>
    public static string Stem(string name) => name.Split('[')[0];

    /// <summary>What is inside the brackets.</summary>
    public static string Label(string name) => name[(Stem(name).Length + 1)..^1];
}
