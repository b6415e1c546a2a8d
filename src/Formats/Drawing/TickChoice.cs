using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Drawing;

/// <summary>A value that is marked on an axis, with the text written beside it.</summary>
internal readonly record struct Tick(double Value, string Text);

/// <summary>Chooses a few round values to mark on an axis, and writes each in few characters.</summary>
internal static class TickChoice
{
    /// <summary>An axis is divided into no more than about this many steps.</summary>
    private const int MostSteps = 6;

    /// <summary>There can be a tick at each end of every step, and rounding may allow one more.</summary>
    private const int MostTicks = MostSteps + 2;

    /// <summary>A tick that misses an end by this share of a step is kept, as that is only rounding error.</summary>
    private const double RoundingSlack = 1e-9;

    /// <summary>A log axis whose ends differ by less than this factor may hold no power of ten.</summary>
    private const double NarrowLogRatio = 8;

    /// <summary>A log axis whose ends differ by less than this factor has ticks at 3, 30 and 300 as well.</summary>
    private const double WideLogRatio = 500;

    /// <summary>More powers of ten than doubles span. It ends the search on an axis whose top has overflowed.</summary>
    private const int MostPowersOfTen = 700;

    private const int SignificantDigits = 6;

    /// <summary>The least number that rounds to a million.</summary>
    private const double AboutAMillion = 999_999.5;

    /// <summary>A step is one of these times a power of ten.</summary>
    private static readonly double[] RoundMultiples = [1, 2, 5, 10, 20];

    /// <summary>Every category, or every second or third and so on if there are many.</summary>
    public static IEnumerable<Tick> ForCategories(IReadOnlyList<string> names)
    {
        var stride = 1 + (names.Count - 1) / MostSteps;
        for (var index = 0; index < names.Count; index += stride)
            yield return new Tick(index, names[index]);
    }

    /// <param name="wholeOnly">Whether the data are whole numbers, such as years, which need no finer ticks.</param>
    public static IEnumerable<Tick> ForLinearScale(double low, double high, bool wholeOnly)
    {
        var step = Math.Max(wholeOnly ? 1 : 0, RoundStep(high - low));
        var firstMultiple = Math.Ceiling(low / step - RoundingSlack);
        var values = Enumerable.Range(0, MostTicks).Select(i => (firstMultiple + i) * step);
        return values.Where(value => value <= high + RoundingSlack * step).Select(TickAt);
    }

    /// <summary>Ticks at powers of ten, between ends that are given on the natural scale.</summary>
    public static IEnumerable<Tick> ForLogScale(double low, double high, bool wholeOnly)
    {
        if (high < NarrowLogRatio * low)
            return ForLinearScale(low, high, wholeOnly);

        var powers = PowersOfTen(low, high);
        var stride = 1 + powers.Count / MostTicks;
        var values = new List<double>();
        for (var i = 0; i < powers.Count; i += stride)
        {
            values.Add(powers[i]);
            if (high < WideLogRatio * low)
                values.Add(3 * powers[i]);
        }

        return values.Where(value => value >= low && value <= high).Select(TickAt);
    }

    /// <summary>The smallest round step that divides a length into few enough parts.</summary>
    private static double RoundStep(double length)
    {
        var unit = PowerOfTenBelow(length / MostSteps);
        return RoundMultiples.Select(multiple => multiple * unit).FirstOrDefault(step => length / step <= MostSteps);
    }

    /// <summary>From the last power of ten at or below one value, up to another.</summary>
    private static List<double> PowersOfTen(double low, double high)
    {
        var powers = new List<double>();
        var power = PowerOfTenBelow(low);
        while (power > 0 && power <= high && powers.Count < MostPowersOfTen)
        {
            powers.Add(power);
            power *= 10;
        }

        return powers;
    }

    private static double PowerOfTenBelow(double value) =>
        Portable.Pow(10, Math.Floor(Portable.Log(value) / Portable.Log(10)));

    private static Tick TickAt(double value) => new(value, TextOf(value));

    private static string TextOf(double value)
    {
        var size = Math.Abs(value);
        if (size is >= 1e12 or (> 0 and < 1e-4))
            return $"{value:0.##e0}";
        if (size >= AboutAMillion)
            return Words.Number(value / 1e6, SignificantDigits) + "M";
        if (size == 0)
            return "0";

        // A number of four digits may be a year, which takes no comma.
        var text = Words.Number(value, SignificantDigits);
        return size >= 10_000 ? text : text.Replace(",", "", StringComparison.Ordinal);
    }
}
