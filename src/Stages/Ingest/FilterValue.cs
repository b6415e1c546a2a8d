using System.Globalization;

namespace Pipeline.Stages.Ingest;

/// <summary>
/// One value of the setting <c>filter</c>: a text to match in any case, or a range of numbers such as 1980..2015. A
/// range holds both its ends, and either end may be left out.
/// </summary>
internal sealed class FilterValue(string text)
{
    private readonly NumberRange? range = ParseRange(text);

    public bool IsRange => range is not null;

    public bool Matches(string cell)
    {
        if (range is null)
            return cell.Equals(text, StringComparison.OrdinalIgnoreCase);

        var number = ParseNumber(cell);
        var isOutside = number < range.Low || number > range.High;
        return number is not null && !isOutside;
    }

    private static NumberRange? ParseRange(string text)
    {
        if (text.Split("..") is not [var lowText, var highText])
            return null;

        var low = ParseNumber(lowText);
        var high = ParseNumber(highText);
        var hasAnEnd = low is not null || high is not null;
        var lowIsValid = low is not null || lowText == "";
        var highIsValid = high is not null || highText == "";
        return hasAnEnd && lowIsValid && highIsValid ? new NumberRange(low, high) : null;
    }

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>An end that was left out is null.</summary>
    private sealed record NumberRange(double? Low, double? High);
}
