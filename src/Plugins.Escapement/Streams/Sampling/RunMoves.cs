using Pipeline.Numerics.Sampling;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>A step in each run's M and ln S.</summary>
internal sealed class TimingWalk(RunSet runs) : IBlockSet
{
    /// <summary>A first guess at the posterior standard deviation of each coordinate.</summary>
    public static double[] FirstSteps => [3, 0.12];

    public int Count => runs.Count;

    public void Propose(double[][] steps, double[] logRatios)
    {
        var proposed = runs.StartProposal();
        Steps.Add(steps[0], proposed.MeanDay);
        Steps.Add(steps[1], proposed.LogSd);
        runs.JudgeByDataAndSize(logRatios);
        runs.MeanDayPrior.AddLogRatios(proposed.MeanDay, runs.Current.MeanDay, logRatios);
        runs.LogSdPrior.AddLogRatios(proposed.LogSd, runs.Current.LogSd, logRatios);
    }

    public void Accept(bool[] accepted) => runs.Accept(accepted);
}

/// <summary>A step in each run's size.</summary>
internal sealed class SizeWalk(RunSet runs) : IBlockSet
{
    /// <summary>A first guess at the posterior standard deviation of an excess.</summary>
    public const double FirstStep = 0.4;

    public int Count => runs.Count;

    public void Propose(double[][] steps, double[] logRatios)
    {
        Steps.Add(steps[0], runs.StartProposal().Excess);
        runs.JudgeByDataAndSize(logRatios);
    }

    public void Accept(bool[] accepted) => runs.Accept(accepted);
}

/// <summary>Applies the steps that a Metropolis update proposes.</summary>
internal static class Steps
{
    /// <param name="values">It may be longer than the steps.</param>
    public static void Add(double[] steps, double[] values)
    {
        for (var i = 0; i < steps.Length; i++)
            values[i] += steps[i];
    }
}
