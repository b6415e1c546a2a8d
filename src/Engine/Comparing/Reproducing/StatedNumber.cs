using System.Globalization;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>A number as a sentence gives it, such as "2,010" or "under 0.01".</summary>
/// <param name="LeadIn">The words just before it.</param>
internal sealed record StatedNumber(string Text, string LeadIn)
{
    /// <summary>Whether it is how a sentence might round a value.</summary>
    public bool Rounds(double value)
    {
        var point = Text.IndexOf('.');
        var decimals = point < 0 ? 0 : Text.Length - point - 1;
        return Text == value.ToString($"N{decimals}", CultureInfo.InvariantCulture)
            || Text == value.ToString($"F{decimals}", CultureInfo.InvariantCulture)
            || Text == Words.Number(value)
            || (value is >= 0 and <= 1 && Text == Words.Probability(value));
    }
}
