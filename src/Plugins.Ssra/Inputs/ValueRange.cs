using Pipeline.Plugins.Ssra.Inputs.Slips;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>The values that a quantity may take at each age.</summary>
/// <param name="Limits">The range, as users are told it.</param>
/// <param name="Rounding">How far above the range a value may lie, and be taken for a rounded upper limit.</param>
internal sealed record ValueRange(LimitsAttribute Limits, double Rounding = 0)
{
    public static ValueRange MortalityRate { get; } = new(new LimitsAttribute { Above = 0, AtMost = 10 });

    /// <summary>A sum of shares that were each rounded to three decimal places can come to 1.001.</summary>
    public static ValueRange Share { get; } = new(new LimitsAttribute { AtLeast = 0, AtMost = 1 }, Rounding: 0.0011);

    public static ValueRange Amount { get; } = new(new LimitsAttribute { AtLeast = 0 });

    public bool Allows(double value) => Limits.Allow(value) || IsRounded(value);

    /// <summary>What to do about a value that is not allowed, with its likely cause.</summary>
    public string Remedy(double value)
    {
        if (value < 0)
            return "If it is a logarithm, give it on its natural scale.";
        if (value > Limits.AtMost && Allows(value / 100))
            return Slip.IfPercent(value);

        return "Correct it.";
    }

    private bool IsRounded(double value) => value > Limits.AtMost && value <= Limits.AtMost + Rounding;
}
