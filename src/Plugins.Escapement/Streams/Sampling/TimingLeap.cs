using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>
/// Draws each run's M from a grid of its posterior, and its ln S from its prior. A few counts often fit either an early
/// run or a late one, and small steps would seldom cross between those.
/// </summary>
internal sealed class TimingLeap
{
    /// <summary>
    /// Each pass widens the prior of ln S by one of these, so as to reach a very short or long run too.
    /// </summary>
    private static readonly double[] Widenings = [1, 1, 2];

    /// <summary>A cell's density is the highest with ln S at these many of its prior's standard deviations.</summary>
    private static readonly double[] LogSdsScanned = [-1.5, 0, 1.5];

    private readonly RunSet runs;
    private readonly DayGrid grid;
    private readonly double[] logRatios;
    private readonly double[] thresholds;
    private readonly bool[] accepted;
    private readonly bool[] sawFish;
    private bool hasGrid;

    private TimingLeap(RunSet runs)
    {
        this.runs = runs;
        sawFish = Array.ConvertAll(runs.Runs, run => run.PeakCount > 0);
        grid = new DayGrid(runs.Count);
        logRatios = new double[runs.Count];
        thresholds = new double[runs.Count];
        accepted = new bool[runs.Count];
    }

    public static Update Of(string name, RunSet runs)
    {
        var leap = new TimingLeap(runs);
        return Update.Hastings(name, leap.Attempt, retune: leap.MakeGrid);
    }

    /// <returns>Whether any run moved.</returns>
    private bool Attempt(RandomStream random)
    {
        if (!hasGrid)
            MakeGrid();

        var widening = Widenings[random.NextIndex(Widenings.Length)];
        var logSdMeans = runs.LogSdPrior.Means();
        var logSdSd = widening * runs.LogSdPrior.Sd;
        var proposed = runs.StartProposal();
        for (var run = 0; run < runs.Count; run++)
        {
            proposed.MeanDay[run] = grid.Draw(run, random);
            proposed.LogSd[run] = logSdMeans[run] + logSdSd * random.NextNormal();
        }

        // The density of a proposed ln S is its prior's to the power 1 / widening^2, so that much of the prior cancels.
        Judge(powerOfLogSdPrior: 1 - 1 / (widening * widening));
        Decide(random);
        runs.Accept(accepted);
        return accepted.Contains(true);
    }

    private void Judge(double powerOfLogSdPrior)
    {
        runs.JudgeByDataAndSize(logRatios);
        runs.MeanDayPrior.AddLogRatios(runs.Proposed.MeanDay, runs.Current.MeanDay, logRatios);
        runs.LogSdPrior.AddLogRatios(runs.Proposed.LogSd, runs.Current.LogSd, logRatios, powerOfLogSdPrior);
    }

    /// <summary>The Hastings ratio goes on the side of the uniform draw, so that one log serves both.</summary>
    private void Decide(RandomStream random)
    {
        for (var run = 0; run < thresholds.Length; run++)
        {
            var densityRatio =
                grid.Density(run, runs.Proposed.MeanDay[run]) / grid.Density(run, runs.Current.MeanDay[run]);
            thresholds[run] = random.NextUniform() * densityRatio;
        }

        Portable.LogInPlace(thresholds);
        for (var run = 0; run < accepted.Length; run++)
            accepted[run] = thresholds[run] < logRatios[run];
    }

    private void MakeGrid()
    {
        grid.CentreOn(runs.MeanDayPrior.Means());
        var byCell = Enumerable.Range(0, DayGrid.Cells).Select(LogDensitiesInCell).ToArray();
        for (var run = 0; run < runs.Count; run++)
            grid.Weigh(run, Array.ConvertAll(byCell, logDensities => logDensities[run]));
        hasGrid = true;
    }

    private double[] LogDensitiesInCell(int cell)
    {
        double[] highest = [.. Enumerable.Repeat(double.MinValue, runs.Count)];
        var logSdMeans = runs.LogSdPrior.Means();
        foreach (var distance in LogSdsScanned)
        {
            var proposed = runs.StartProposal();
            for (var run = 0; run < runs.Count; run++)
            {
                proposed.MeanDay[run] = grid.CentreOf(run, cell);
                proposed.LogSd[run] = logSdMeans[run] + distance * runs.LogSdPrior.Sd;

                // An excess of zero fits the counts, if they saw any fish.
                if (sawFish[run])
                    proposed.Excess[run] = 0;
            }

            Judge(powerOfLogSdPrior: 1);
            for (var run = 0; run < runs.Count; run++)
                highest[run] = double.MaxNumber(highest[run], logRatios[run]);
        }

        return highest;
    }
}
