using System.Globalization;

namespace Pipeline.Formats.Samplers;

/// <summary>One quantity of a CODA index, with the lines that hold its draws in each chain's file.</summary>
/// <param name="First">Counts from 1.</param>
internal sealed record CodaEntry(string Name, int First, int Last)
{
    public int Length => Last - First + 1;
}

/// <summary>Reads the index that JAGS and BUGS write beside their chains, whose lines are like "mu 1 1000".</summary>
internal static class CodaIndex
{
    /// <summary>Null unless the text is an index, in which each quantity begins where the one before it ends.</summary>
    public static List<CodaEntry>? Read(string text)
    {
        var entries = new List<CodaEntry>();
        var linesSoFar = 0;
        foreach (var line in TextLine.AllOf(text))
        {
            var entry = Entry(line);
            if (entry is null || entry.First != linesSoFar + 1 || entry.Length < 1)
                return null;

            entries.Add(entry);
            linesSoFar = entry.Last;
        }

        return entries.Count > 0 ? entries : null;
    }

    private static CodaEntry? Entry(TextLine line)
    {
        if (line.Fields() is not [var name, var firstText, var lastText])
            return null;
        if (!int.TryParse(firstText, CultureInfo.InvariantCulture, out var first))
            return null;
        if (!int.TryParse(lastText, CultureInfo.InvariantCulture, out var last))
            return null;

        return new CodaEntry(name, first, last);
    }
}
