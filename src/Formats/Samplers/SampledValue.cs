using System.Globalization;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Samplers;

/// <summary>Reads a number as a sampler prints it: always with a decimal point, and perhaps not finite.</summary>
internal static class SampledValue
{
    /// <param name="row">Its row in the file, for a message.</param>
    /// <param name="name">The quantity of which it is a draw.</param>
    public static double Parse(ReadOnlySpan<char> text, int row, string name)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return number;

        // The forms with a bracket or a # are those of Windows' C libraries.
        var word = text.Trim().ToString();
        return word.ToUpperInvariant() switch
        {
            "INF" or "+INF" or "1.#INF" => double.PositiveInfinity,
            "-INF" or "-1.#INF" => double.NegativeInfinity,
            "NA" or "-NAN(IND)" or "1.#QNAN" or "-1.#IND" => double.NaN,
            _ => throw new TableFormatException(
                $"{Words.Quote(word)} is not a number. Use the file as the sampler wrote it.",
                row,
                name
            ),
        };
    }
}
