namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>The names of the inputs of <c>ssra.model</c>.</summary>
internal static class Ports
{
    public const string Landings = "landings";
    public const string Biology = "biology";
    public const string Index = "index";
    public const string Growth = "growth";
    public const string Mortality = "mortality";
    public const string Depensation = "depensation";
}
