namespace Pipeline.Engine.Reporting;

/// <summary>Turns a relative path into a link's target, which can then name no scheme, query or fragment.</summary>
internal static class RelativeUrl
{
    public static string Of(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
}
