namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>The names of the ports of <c>coho.model</c>.</summary>
internal static class Ports
{
    public const string Areas = "areas";
    public const string Releases = "releases";
    public const string Effort = "effort";
    public const string Recoveries = "recoveries";
    public const string Covariates = "covariates";
}
