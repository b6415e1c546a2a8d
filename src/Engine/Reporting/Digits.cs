using System.Globalization;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Reporting;

/// <summary>Estimates with only the digits that their Monte Carlo error supports.</summary>
internal static class Digits
{
    /// <summary>For a normal posterior, how many times the mean's error that of a 2.5% quantile is.</summary>
    private const double TailError = 2.7;

    private const int Usual = 3;
    private const int Most = 4;

    /// <summary>Parameter, estimate, interval, Monte Carlo error, ESS and unit.</summary>
    public static string?[] Row(Estimate row) =>
        [
            row.Parameter,
            Extreme(row) ?? Of(row.Value, row.Mcse),
            Of(row.Lower, TailError * row.Mcse),
            Of(row.Upper, TailError * row.Mcse),
            row.Mcse is { } error ? Words.Number(error, 1) : null,
            row.Ess is { } ess ? Words.Count((long)ess) : null,
            row.Unit,
        ];

    /// <summary>The last digit shown is in the place of the first of twice the error. At least one is shown.</summary>
    public static string? Of(double? value, double? error)
    {
        if (value is not { } number)
            return null;
        if (!(error > 0) || number == 0 || !double.IsFinite(number + error.Value))
            return Words.Number(number, Usual);

        var digits = Math.Clamp(Exponent(number) - Exponent(2 * error.Value) + 1, 1, Most);
        var decimals = digits - 1 - Exponent(number);
        return decimals is > 0 and < 8
            ? number.ToString($"N{decimals}", CultureInfo.InvariantCulture)
            : Words.Number(number, digits);
    }

    /// <summary>Sampling never shows that a probability is exactly 0 or 1.</summary>
    private static string? Extreme(Estimate row) =>
        row is { Lower: null, Mcse: > 0, Value: (>= 0 and < 0.01) or (> 0.99 and < 1 + 1e-9) }
        && Math.Min(row.Value.Value, 1 - row.Value.Value) <= row.Mcse
            ? Words.Probability(row.Value.Value)
            : null;

    private static int Exponent(double value) =>
        int.Parse(value.ToString("E12", CultureInfo.InvariantCulture).Split('E')[1], CultureInfo.InvariantCulture);
}
