namespace Pipeline.Sdk.Text;

/// <summary>Finds the name that a user most likely meant to type.</summary>
internal static class Spelling
{
    /// <summary>A name may have one slip in this many letters, and any name may have one.</summary>
    private const int LettersPerSlip = 3;

    /// <summary>The work grows with the product of two lengths, so longer texts are not compared.</summary>
    private const int LongestName = 200;

    /// <summary>The known name that is most like a wrong one, or null if none is near enough to be a slip.</summary>
    public static string? Nearest(string wrong, IEnumerable<string> known)
    {
        var nearest = known.MinBy(name => EditDistance(wrong, name));
        if (nearest is null)
            return null;

        var slipsAllowed = Math.Max(1, Math.Min(wrong.Length, nearest.Length) / LettersPerSlip);
        return EditDistance(wrong, nearest) <= slipsAllowed ? nearest : null;
    }

    /// <summary>
    /// How many letters must be added, dropped, changed or swapped with a neighbour to turn one text into the other,
    /// whatever their case. This is known as the optimal string alignment distance.
    /// </summary>
    private static int EditDistance(string first, string second)
    {
        if (Math.Max(first.Length, second.Length) > LongestName)
            return int.MaxValue;

        var a = first.ToLowerInvariant();
        var b = second.ToLowerInvariant();

        // edits[i, j] is the distance from the first i letters of a to the first j letters of b.
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
            edits[i, 0] = i;
        for (var j = 0; j <= b.Length; j++)
            edits[0, j] = j;

        for (var i = 1; i <= a.Length; i++)
        {
            for (var j = 1; j <= b.Length; j++)
            {
                var byDropping = edits[i - 1, j] + 1;
                var byAdding = edits[i, j - 1] + 1;
                var byChanging = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(Math.Min(byDropping, byAdding), byChanging);

                var areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
