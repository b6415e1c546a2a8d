namespace Pipeline.Numerics.Statistics;

/// <summary>
/// A lasting step in a series that is too large and too sudden for a population to make. Use it to find where data
/// pass from one unit to another a thousand times as large or small.
/// </summary>
public sealed class UnitChange
{
    /// <summary>How many values on each side of a step are compared.</summary>
    private const int Reach = 5;

    /// <summary>A factor of 1,000 still shows as this if the true level moves fourfold the other way.</summary>
    private const double LeastFactor = 250;

    /// <summary>
    /// A collapse passes through the levels between. A change of unit leaves a gap at least this wide.
    /// </summary>
    private const double LeastGap = 30;

    private readonly double gap;

    private UnitChange(int index, double[] before, double[] after)
    {
        Index = index;
        Before = Band.Of(before).Median;
        After = Band.Of(after).Median;
        gap = Math.Max(after.Min() / before.Max(), before.Min() / after.Max());
    }

    /// <summary>The position of the first value in the new unit.</summary>
    public int Index { get; }

    /// <summary>The median of the last few values in the old unit.</summary>
    public double Before { get; }

    /// <summary>The median of the first few in the new unit.</summary>
    public double After { get; }

    private bool IsClear => gap >= LeastGap && Math.Max(After / Before, Before / After) >= LeastFactor;

    /// <summary>The first change of unit in a series, or null if it has none.</summary>
    /// <param name="values">Above 0, in order of time.</param>
    /// <param name="fewestOnEachSide">At least 1. Ask for more where single values can be far out by chance.</param>
    public static UnitChange? Find(double[] values, int fewestOnEachSide)
    {
        for (var index = fewestOnEachSide; index <= values.Length - fewestOnEachSide; index++)
        {
            var start = Math.Max(0, index - Reach);
            var end = Math.Min(values.Length, index + Reach);
            var step = new UnitChange(index, values[start..index], values[index..end]);
            if (step.IsClear)
                return step;
        }

        return null;
    }
}
