using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Drawing;

/// <summary>Where an axis's values lie, as shares of its length, and its ticks.</summary>
internal sealed class Scale
{
    private const double Margin = 0.04;
    private const int MostTicks = 6;

    /// <summary>Past this, or its inverse, an axis's arithmetic could overflow.</summary>
    private const double Vast = 1e100;

    private readonly Axis axis;
    private readonly bool isWhole;
    private readonly double low;
    private readonly double high;

    public Scale(Axis axis, List<double> values)
    {
        this.axis = axis;
        values.RemoveAll(value => !Shows(value));
        isWhole = values.TrueForAll(double.IsInteger);
        if (axis.Categories is { } names)
        {
            (low, high) = (-0.5, Math.Max(1, names.Count) - 0.5);
            return;
        }

        if (values.Count == 0)
            values.Add(1);
        (low, high) = (Stretch(axis.Min ?? values.Min()), Stretch(axis.Max ?? values.Max()));
        if (!(high - low > 1e-9 * Math.Abs(high) + 1 / Vast))
            (low, high) = axis.Min is null ? (high - Room(high), high + Room(high)) : (low, low + Room(low));
        var margin = Margin * (high - low);
        (low, high) = (axis.Min is null ? low - margin : low, axis.Max is null ? high + margin : high);

        static double Room(double value) => Math.Abs(value) < 1 / Vast ? 1 : Math.Abs(value) / 10;
    }

    public bool Shows(double value) => Math.Abs(value) < Vast && (value > 1 / Vast || !axis.IsLog);

    /// <summary>From 0 to 1 within the axis. What lies far outside is brought nearer, where it is still out of sight.</summary>
    public double Share(double value) =>
        axis.IsLog && value <= 0 ? -5 : Math.Clamp((Stretch(value) - low) / (high - low), -5, 6);

    public IEnumerable<(double Value, string Text)> Ticks() =>
        axis.Categories is { } names
            ? names.Select((name, i) => ((double)i, name)).Where((_, i) => i % (1 + (names.Count - 1) / MostTicks) == 0)
            : (axis.IsLog ? LogTicks() : EvenTicks(low, high)).Select(value => (value, Text(value)));

    /// <summary>Years take no comma.</summary>
    private static string Text(double value) =>
        Math.Abs(value) switch
        {
            >= 1e12 or (> 0 and < 1e-4) => $"{value:0.##e0}",
            >= 999_999.5 => $"{Words.Number(value / 1e6, 6)}M",
            >= 1e4 => Words.Number(value, 6),
            _ => Words.Number(value + 0, 6).Replace(",", "", StringComparison.Ordinal),
        };

    private static double PowerOfTenBelow(double value) =>
        Portable.Pow(10, Math.Floor(Portable.Log(value) / Portable.Log(10)));

    private double Stretch(double value) => axis.IsLog && double.IsFinite(value) ? Portable.Log(value) : value;

    private List<double> EvenTicks(double from, double to)
    {
        var unit = PowerOfTenBelow((to - from) / MostTicks);
        double[] steps = [unit, 2 * unit, 5 * unit, 10 * unit, 20 * unit];
        var step = Math.Max(isWhole ? 1 : 0, steps.FirstOrDefault(step => (to - from) / step <= MostTicks));
        return
        [
            .. Enumerable
                .Range(0, MostTicks + 2)
                .Select(i => (Math.Ceiling(from / step - 1e-9) + i) * step)
                .Where(value => value <= to + 1e-9 * step),
        ];
    }

    private List<double> LogTicks()
    {
        var (from, to) = (Portable.Exp(low), Portable.Exp(high));
        if (to < 8 * from)
            return EvenTicks(from, to);

        var powers = new List<double>();
        for (var power = PowerOfTenBelow(from); power <= to && power > 0 && powers.Count < 700; power *= 10)
            powers.Add(power);
        var stride = 1 + powers.Count / (MostTicks + 2);
        return
        [
            .. powers
                .Where((_, i) => i % stride == 0)
                .SelectMany(power => to < 500 * from ? new[] { power, 3 * power } : [power])
                .Where(value => value >= from && value <= to),
        ];
    }
}
