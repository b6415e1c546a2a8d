using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Settings;

/// <summary>
/// Put this on a numeric setting or column to state its range, or on a list to state the range of each number. A value
/// outside it is refused before your code sees it. A limit that is not set is NaN, and does not apply.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class LimitsAttribute : Attribute
{
    /// <summary>Enough to show a limit as its author typed it.</summary>
    private const int SignificantDigits = 14;

    /// <summary>The lowest value allowed.</summary>
    public double AtLeast { get; set; } = double.NaN;

    /// <summary>A lower limit that is not itself allowed.</summary>
    public double Above { get; set; } = double.NaN;

    /// <summary>The highest value allowed.</summary>
    public double AtMost { get; set; } = double.NaN;

    /// <summary>An upper limit that is not itself allowed.</summary>
    public double Below { get; set; } = double.NaN;

    /// <summary>
    /// Sentences that end the message for a value out of range. Name its likely cause, such as a percentage given for a
    /// share, and say what to give instead.
    /// </summary>
    public string? Remedy { get; set; }

    /// <summary>Whether a value breaks none of the limits.</summary>
    public bool Allow(double value)
    {
        // Every comparison with NaN is false, so a limit that is not set is never broken.
        var isTooLow = value < AtLeast || value <= Above;
        var isTooHigh = value > AtMost || value >= Below;
        return !isTooLow && !isTooHigh;
    }

    /// <summary>The range in words, such as "above 0 and at most 1".</summary>
    public override string ToString()
    {
        var phrases = new List<string>();
        Describe("at least", AtLeast);
        Describe("above", Above);
        Describe("at most", AtMost);
        Describe("below", Below);
        return string.Join(" and ", phrases);

        void Describe(string relation, double limit)
        {
            if (!double.IsNaN(limit))
                phrases.Add($"{relation} {Words.Number(limit, SignificantDigits)}");
        }
    }
}
