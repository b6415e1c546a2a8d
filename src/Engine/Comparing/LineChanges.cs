namespace Pipeline.Engine.Comparing;

/// <summary>Finds the fewest lines to take out of one text, and to put in, that make it another.</summary>
internal static class LineChanges
{
    /// <summary>Comparing every line with every other takes memory. Past this many pairs, none is matched.</summary>
    private const long MostPairs = 10_000_000;

    /// <summary>Each line that goes, after "- ", and each that comes, after "+ ", in the order of the texts.</summary>
    public static List<string> Between(string[] before, string[] after)
    {
        var sameAtStart = before.AsSpan().CommonPrefixLength(after);
        var oldLines = before[sameAtStart..];
        var newLines = after[sameAtStart..];
        if ((long)oldLines.Length * newLines.Length > MostPairs)
            return [.. oldLines.Select(Removed), .. newLines.Select(Added)];

        var shared = SharedCounts(oldLines, newLines);
        var changes = new List<string>();
        var (i, j) = (0, 0);
        while (i < oldLines.Length && j < newLines.Length)
        {
            if (oldLines[i] == newLines[j])
                (i, j) = (i + 1, j + 1);
            else if (shared[i + 1, j] >= shared[i, j + 1])
                changes.Add(Removed(oldLines[i++]));
            else
                changes.Add(Added(newLines[j++]));
        }

        return [.. changes, .. oldLines[i..].Select(Removed), .. newLines[j..].Select(Added)];
    }

    private static string Removed(string line) => $"- {line}";

    private static string Added(string line) => $"+ {line}";

    /// <summary>For each two places, the most lines from there on that both texts have in the same order.</summary>
    private static int[,] SharedCounts(string[] oldLines, string[] newLines)
    {
        var shared = new int[oldLines.Length + 1, newLines.Length + 1];
        for (var i = oldLines.Length - 1; i >= 0; i--)
        {
            for (var j = newLines.Length - 1; j >= 0; j--)
            {
                var isSame = oldLines[i] == newLines[j];
                shared[i, j] = isSame ? shared[i + 1, j + 1] + 1 : Math.Max(shared[i + 1, j], shared[i, j + 1]);
            }
        }

        return shared;
    }
}
