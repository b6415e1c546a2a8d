using System.Globalization;

namespace Pipeline.Sdk.Text;

/// <summary>The pieces that messages are made of, the same in every locale.</summary>
public static class Words
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    /// <summary>A number rounded to so many significant digits, with commas between thousands.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (!double.IsFinite(value) || value == 0)
            return value.ToString(CultureInfo.InvariantCulture);

        var rounded = double.Parse(
            value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        var format = Math.Abs(rounded) is < 1e-5 or >= 1e15 ? "0.###############e0" : "#,0.####################";
        return rounded.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count with its noun: "1 row", "1,200 rows".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double share) => (100 * share).ToString("0", CultureInfo.InvariantCulture) + "%";

    /// <summary>A simulated probability to two places. Sampling never shows that one is exactly 0 or 1.</summary>
    public static string Probability(double p) =>
        p > 0.99 ? "over 0.99"
        : p < 0.01 ? "under 0.01"
        : p.ToString("0.00", CultureInfo.InvariantCulture);

    /// <summary>A user's text in quotes, cut short if it is long.</summary>
    public static string Quote(string text) =>
        text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    /// <summary>"a, b and c", with a count in place of the rest of a long list.</summary>
    public static string List<T>(IEnumerable<T> items, string conjunction = "and")
    {
        var texts = items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)).ToList();
        if (texts.Count > LongestList + 1)
            texts = [.. texts[..LongestList], $"{Count(texts.Count - LongestList)} more"];
        return texts.Count switch
        {
            0 => "none",
            1 => texts[0] ?? "",
            _ => $"{string.Join(", ", texts[..^1])} {conjunction} {texts[^1]}",
        };
    }

    /// <summary>A sentence that offers the nearest known name, or else all of them.</summary>
    public static string Suggest(string wrong, IEnumerable<string> known)
    {
        var names = known.ToList();
        if (Nearest(wrong, names) is { } nearest)
            return $"Did you mean {Quote(nearest)}?";
        return names.Count == 0 ? "There are none to choose from." : $"Choose from {List(names.Select(Quote))}.";
    }

    /// <summary>Sets of names that differ only in case, spacing or punctuation, and so may be one name typed two ways.</summary>
    public static IEnumerable<IReadOnlyList<string>> LookAlikes(IEnumerable<string> names) =>
        names
            .Distinct()
            .GroupBy(name => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant())
            .Select(alike => alike.ToList())
            .Where(alike => alike.Count > 1);

    internal static string? Nearest(string wrong, IEnumerable<string> known) =>
        known.MinBy(name => Distance(wrong, name)) is { } nearest
        && Distance(wrong, nearest) <= Math.Max(1, Math.Min(wrong.Length, nearest.Length) / 3)
            ? nearest
            : null;

    /// <summary>How many letters must be added, dropped, changed or swapped, whatever their case.</summary>
    private static int Distance(string a, string b)
    {
        if (Math.Max(a.Length, b.Length) > 200)
            return int.MaxValue;

        (a, b) = (a.ToLowerInvariant(), b.ToLowerInvariant());
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
