using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Lets a stage declare an input that may be left out, in one line.</summary>
internal static class OptionalPort
{
    public static Port Optional(this Port port) => port with { IsOptional = true };
}
