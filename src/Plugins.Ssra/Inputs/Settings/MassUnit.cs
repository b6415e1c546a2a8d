namespace Pipeline.Plugins.Ssra.Inputs.Settings;

/// <summary>A unit of landings or of weight at age.</summary>
internal enum MassUnit
{
    G,
    Kg,
    T,
    Lb,

    /// <summary>A thousand pounds.</summary>
    Klb,
}

/// <summary>The size and the symbol of each <see cref="MassUnit"/>.</summary>
internal static class MassUnits
{
    public static double Kilograms(this MassUnit unit) =>
        unit switch
        {
            MassUnit.G => 0.001,
            MassUnit.Kg => 1,
            MassUnit.T => 1000,
            MassUnit.Lb => 0.45359237,
            MassUnit.Klb => 453.59237,
            _ => throw new ArgumentOutOfRangeException(nameof(unit)),
        };

    public static string Symbol(this MassUnit unit) => unit.ToString().ToLowerInvariant();
}
