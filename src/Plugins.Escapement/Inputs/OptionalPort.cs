using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Lets a stage declare an input that may be left out, in one line.</summary>
internal static class OptionalPort
{
    public static Port Optional(this Port port) => port with { IsOptional = true };

    /// <summary>An optional table that is looked up by names, in any case, where an empty name means all.</summary>
    public static Port OptionalLookUp(this Port port) => port with { IsOptional = true, HasLooseKeys = true };
}
