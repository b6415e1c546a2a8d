using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>
/// Sorts runs into populations. Pink salmon all mature at two years, so those of odd and even years never mix, and
/// often differ many times over in one stream.
/// </summary>
internal static class Lines
{
    /// <summary>A gap in all a population's surveys of more years than this is not predicted.</summary>
    private const int LongestGap = 10;

    private static readonly string[] PinkWords = ["pink", "gorbuscha", "humpy", "humpies", "humpback", "pko", "pke"];

    /// <summary>Codes for pink salmon that are too short to seek within a name: Canada's, and Alaska's.</summary>
    private static readonly string[] PinkCodes = ["pk", "440"];

    /// <summary>The label of a run's population, such as <c>chum</c> or <c>pink odd</c>.</summary>
    public static string Of(StreamYear run)
    {
        if (!IsPink(run.Stock.Species))
            return Labels.Join(run.Stock.Species);

        return Labels.Join(run.Stock.Species, int.IsOddInteger(run.Year) ? "odd" : "even");
    }

    /// <summary>
    /// The years from a population's first run to its last, without those of the other line or a long gap.
    /// </summary>
    public static IEnumerable<int> YearsOf(IReadOnlyList<StreamYear> observed)
    {
        var step = IsPink(observed[0].Stock.Species) ? 2 : 1;
        var years = observed.Select(run => run.Year).Distinct().Order().ToList();
        foreach (var (year, next) in years.Zip(years.Skip(1)))
        {
            var end = next - year > LongestGap + 1 ? year + step : next;
            for (var between = year; between < end; between += step)
                yield return between;
        }

        yield return years[^1];
    }

    private static bool IsPink(string? species)
    {
        var name = species?.ToLowerInvariant() ?? "";
        return PinkCodes.Contains(name) || PinkWords.Any(word => name.Contains(word, StringComparison.Ordinal));
    }
}
