using System.Globalization;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Samplers;

/// <summary>
/// Reads a chain's file in the CODA format. Each line has an iteration and a value, and the quantities follow one
/// another in the order of the index.
/// </summary>
internal static class CodaChain
{
    private const string SameRunRemedy = "Give the index and the chains that one run wrote.";

    public static Chain Read(string text, List<CodaEntry> index, Reading reading)
    {
        RequireIndexedLength(text, index);

        using var lines = TextLine.AllOf(text).GetEnumerator();
        var traces = index.ConvertAll(entry => ReadTrace(entry, lines));
        var iterations = SharedIterations(traces);
        WarnOfUnsharedIterations(traces, iterations.Count, reading);

        var draws = iterations.ConvertAll(iteration =>
        {
            var values = traces.Select(trace => trace.ValueAt(iteration));
            return new Draw(iteration, [.. values], FileRow: null);
        });
        return new Chain(index.ConvertAll(entry => entry.Name), draws);
    }

    private static void RequireIndexedLength(string text, List<CodaEntry> index)
    {
        var lineCount = TextLine.AllOf(text).Count();
        var indexed = index[^1].Last;
        if (lineCount != indexed)
        {
            throw new TableFormatException(
                $"the file has {Words.Count(lineCount, "line")}, and the index lists {Words.Count(indexed)}. "
                    + SameRunRemedy
            );
        }
    }

    private static Trace ReadTrace(CodaEntry entry, IEnumerator<TextLine> lines)
    {
        var trace = new Trace(entry.Name, new long[entry.Length], new double[entry.Length]);
        for (var i = 0; i < entry.Length; i++)
        {
            lines.MoveNext();
            var line = lines.Current;
            if (line.Fields() is not [var iteration, var value])
                throw NotADraw(line);
            if (!long.TryParse(iteration, NumberStyles.Float, CultureInfo.InvariantCulture, out trace.Iterations[i]))
                throw NotADraw(line);
            if (i > 0 && trace.Iterations[i] <= trace.Iterations[i - 1])
                throw StartsAgain(line, entry);

            trace.Values[i] = SampledValue.Parse(value, line.Row, entry.Name);
        }

        return trace;
    }

    /// <summary>Each of JAGS's monitors has its own start and thinning, and a draw needs a value from all.</summary>
    private static List<long> SharedIterations(List<Trace> traces)
    {
        var shared = traces[0].Iterations.ToList();
        foreach (var trace in traces)
        {
            shared.RemoveAll(iteration => !trace.Has(iteration));
            if (shared.Count == 0)
            {
                throw new TableFormatException(
                    $"{Words.Quote(trace.Name)} shares no iteration with the quantities before it. "
                        + "Monitor them all from the same iteration, with the same thinning."
                );
            }
        }

        return shared;
    }

    private static void WarnOfUnsharedIterations(List<Trace> traces, int sharedCount, Reading reading)
    {
        var longest = traces.MaxBy(trace => trace.Values.Length)!;
        if (longest.Values.Length == sharedCount)
            return;

        var message =
            $"{Words.Quote(longest.Name)} has {Words.Count(longest.Values.Length, "draw")}, but the quantities share "
            + $"only {Words.Count(sharedCount, "iteration")}, and the rest are left out. "
            + "Monitor them all from the same iteration, with the same thinning.";
        reading.Remark(Severity.Warning, "uneven-monitors", message);
    }

    private static TableFormatException NotADraw(TextLine line) =>
        new($"{Words.Quote(line.Text)} is not an iteration and a value. {SameRunRemedy}", line.Row);

    private static TableFormatException StartsAgain(TextLine line, CodaEntry entry) =>
        new(
            $"the iterations start again here, but the index has {Words.Quote(entry.Name)} "
                + $"from line {entry.First} to line {entry.Last}. {SameRunRemedy}",
            line.Row
        );

    /// <summary>One quantity's draws, with their iterations in rising order.</summary>
    private sealed record Trace(string Name, long[] Iterations, double[] Values)
    {
        public bool Has(long iteration) => Array.BinarySearch(Iterations, iteration) >= 0;

        public double ValueAt(long iteration) => Values[Array.BinarySearch(Iterations, iteration)];
    }
}
