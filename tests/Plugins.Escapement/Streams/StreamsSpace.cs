using System.Globalization;

namespace Pipeline.Tests.Plugins.Escapement.Streams;

/// <summary>A workspace with the shipped streams.yaml, and short ways to run it on a few counts.</summary>
internal sealed class StreamsSpace : IDisposable
{
    public Workspace Space { get; } = new Workspace().WithPipelines();

    public void Dispose() => Space.Dispose();

    public static string Case(string name) => Repository.File($"tests/Plugins.Escapement/Streams/Cases/{name}.csv");

    /// <summary>Rows of counts that follow a run exactly, for a stream life of 14 days and an S of 10.</summary>
    /// <param name="keys">The cells before the date, with their comma.</param>
    public static string Counted(string keys, string peakDate, double escapement, params int[] daysFromPeak)
    {
        var peak = DateOnly.Parse(peakDate, CultureInfo.InvariantCulture);
        var rows = daysFromPeak.Select(days =>
            $"{keys}{peak.AddDays(days):yyyy-MM-dd},{Math.Round(escapement * Alive(days))}\n"
        );
        return string.Concat(rows);

        static double Alive(int days) =>
            MathNet.Numerics.Distributions.Normal.CDF(0, 10, days + 7)
            - MathNet.Numerics.Distributions.Normal.CDF(0, 10, days - 7);
    }

    /// <summary>Connects another table to the port of the same name.</summary>
    public void Connect(string port, string csv)
    {
        Space.Write($"{port}.csv", csv);
        Space.Replace("streams.yaml", "needs: { counts: counts", $"needs: {{ counts: counts, {port}: {port}");
        Space.Replace(
            "streams.yaml",
            "\nstages:\n",
            $"\nstages:\n  {port}: {{ uses: ingest, with: {{ file: {port}.csv }} }}\n"
        );
    }

    /// <summary>The whole starter, with its own sampler settings and gates.</summary>
    public Finished Fit(string path, params string[] overrides) =>
        Space.Run("streams.yaml", [$"counts.file={path}", .. overrides]).Succeeded();

    /// <summary>The whole starter with a short chain, which gives medians to within a few percent.</summary>
    public Finished FitRoughly(string counts, params string[] overrides)
    {
        string[] shortChain =
        [
            "posterior.chains=2",
            "posterior.warmup=200",
            "posterior.draws=400",
            "posterior.thin=1",
            "posterior.max_draws=400",
            "posterior.max_thin=null",
            "checks.max_rhat=null",
            "checks.min_ess=null",
        ];
        return Fit(Space.Write("counts.csv", counts), [.. shortChain, .. overrides]);
    }

    /// <summary>Reads and checks the inputs, and fits nothing.</summary>
    public Finished Check(string counts, params string[] overrides) =>
        Space.RunUntil("run", "streams.yaml", [$"counts.file={Space.Write("counts.csv", counts)}", .. overrides]);
}

internal static class StreamsResults
{
    public static Row[] Escapements(this Finished run) => run.Table("summary", "escapements").Rows();

    public static Row Escapement(this Finished run, int year, string stream = null, string species = null) =>
        run.Escapements()
            .Single(row => row["year"] == year && row.Text("stream") == stream && row.Text("species") == species);
}
