using Pipeline.Sdk.Tables;

namespace Pipeline.Formats.Grids;

/// <summary>
/// Keeps what was typed in the cells whose value does not give it back. Nothing in a file says whether 12.10 is a
/// length or a stream, so the column holds both, and whoever uses it chooses.
/// </summary>
internal static class Spellings
{
    /// <summary>A column with more different spellings than this holds measurements, and not names.</summary>
    private const int MostSpellings = 10_000;

    /// <summary>A double gives back any number of up to this many digits.</summary>
    private const int MostExactDigits = 15;

    /// <summary>How pandas ends each whole number in a column that has an empty cell.</summary>
    private const string EmptyFraction = ".0";

    /// <param name="typed">The text from which each cell was read.</param>
    public static Column OfNumbers(Column numbers, string?[] typed)
    {
        var firstRows = new Dictionary<string, int>();
        for (var row = 0; row < typed.Length; row++)
        {
            var text = typed[row];
            if (text is null || IsPlainNumber(text))
                continue;

            firstRows.TryAdd(text, row);
            if (firstRows.Count > MostSpellings)
                return numbers;
        }

        var spellings = firstRows.Keys.Where(text => text != numbers.Text(firstRows[text])).ToHashSet();
        if (spellings.Count == 0 || AreWholeNumbersFromProgram(spellings, typed))
            return numbers;

        string? SpellingOf(string? text) => text is not null && spellings.Contains(text) ? text : null;
        return numbers.WithSpellings(Array.ConvertAll(typed, SpellingOf));
    }

    /// <summary>A day is the same however it is padded. But 1120-1-5 is a code that only reads as a date.</summary>
    public static Column OfDates(Column dates, string?[] typed)
    {
        var cells = dates.Cells<DateOnly?>();
        var spellings = new string?[typed.Length];
        for (var row = 0; row < typed.Length; row++)
        {
            var isCode = cells[row] is { } date && !Years.IsLikely(date.Year);
            if (isCode && typed[row] != dates.Text(row))
                spellings[row] = typed[row];
        }

        return dates.WithSpellings(spellings);
    }

    /// <summary>Whether a number is surely written as a table writes it. This spares formatting each cell.</summary>
    private static bool IsPlainNumber(string text)
    {
        var unsigned = text.AsSpan(text[0] == '-' ? 1 : 0);
        if (unsigned.Length > MostExactDigits)
            return false;

        var point = unsigned.IndexOf('.');
        if (point < 0)
            return text == "0" || IsPlainWhole(unsigned);

        var whole = unsigned[..point];
        var fraction = unsigned[(point + 1)..];
        if (!AreDigits(fraction) || fraction[^1] == '0')
            return false;

        // A number below 0.0001 is written with an exponent.
        return whole is "0" ? !fraction.StartsWith("0000") : IsPlainWhole(whole);
    }

    private static bool IsPlainWhole(ReadOnlySpan<char> text) => AreDigits(text) && text[0] != '0';

    private static bool AreDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// Whether a program has added ".0" to years, or to all the numbers of a column with an empty cell. They must still
    /// match the same numbers in other files.
    /// </summary>
    private static bool AreWholeNumbersFromProgram(HashSet<string> spellings, string?[] typed)
    {
        if (!spellings.All(text => text.EndsWith(EmptyFraction, StringComparison.Ordinal)))
            return false;

        var areYears = spellings.All(text => Years.IsYear(text[..^EmptyFraction.Length]));
        var areAllSo = typed.All(text => text is null || spellings.Contains(text));
        return areYears || (areAllSo && typed.Contains(null));
    }
}
