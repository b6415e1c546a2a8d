using Pipeline.Plugins.Escapement.Streams.Kernels;
using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>The runs' values of M or of ln S, as their hierarchy sees them.</summary>
internal sealed class TimingValues(RunSet runs, Func<RunPoints, double[]> coordinate) : IMemberValues
{
    public ReadOnlySpan<double> Current => coordinate(runs.Current).AsSpan(0, runs.Count);

    public void Propose(double[] steps, double[] logRatios)
    {
        Steps.Add(steps, coordinate(runs.StartProposal()));
        runs.JudgeByDataAndSize(logRatios);
    }

    public void Accept(bool[] accepted) => runs.Accept(accepted);
}

/// <summary>
/// The logs of the runs' apparent escapements. At one timing, a step in that is a step in the excess.
/// </summary>
internal sealed class SizeValues(RunSet runs) : IMemberValues
{
    public ReadOnlySpan<double> Current => runs.Current.LogApparent.AsSpan(0, runs.Count);

    public void Propose(double[] steps, double[] logRatios)
    {
        Steps.Add(steps, runs.StartProposal().Excess);
        runs.JudgeByData(logRatios);
    }

    public void Accept(bool[] accepted) => runs.Accept(accepted);
}
