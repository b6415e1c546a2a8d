using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Settings;

/// <summary>The range of a numeric setting or column, or of each number in a list.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class LimitsAttribute : Attribute
{
    public double AtLeast { get; set; } = double.NaN;

    public double Above { get; set; } = double.NaN;

    public double AtMost { get; set; } = double.NaN;

    public double Below { get; set; } = double.NaN;

    public bool Allow(double value) => !(value < AtLeast || value <= Above || value > AtMost || value >= Below);

    /// <summary>The range in words, such as "above 0 and at most 1".</summary>
    public override string ToString()
    {
        (string Words, double Limit)[] limits =
        [
            ("at least", AtLeast),
            ("above", Above),
            ("at most", AtMost),
            ("below", Below),
        ];
        return string.Join(
            " and ",
            limits.Where(l => !double.IsNaN(l.Limit)).Select(l => $"{l.Words} {Words.Number(l.Limit, 14)}")
        );
    }
}
