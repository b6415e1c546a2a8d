using Pipeline.Sdk.Findings;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>The warning for a value that is allowed, but is more likely to be in the wrong unit or scale.</summary>
internal static class UnitSlip
{
    public static Finding Warning(string message, Place place) =>
        Finding.Warning("unit-slip", message, place) with
        {
            Harm = Harm.Grave,
        };
}
