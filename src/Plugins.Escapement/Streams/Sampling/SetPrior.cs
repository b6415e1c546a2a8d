using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>What a hierarchy now expects of one parameter, in each of a set of runs.</summary>
/// <param name="ownMeans">The runs' means if they only follow the hierarchy, or null if they are its members.</param>
internal sealed class SetPrior(CrossedState state, MemberMean[]? ownMeans)
{
    private readonly double[] means = new double[ownMeans?.Length ?? 0];

    public double Sd => state.Sd;

    public ReadOnlySpan<double> Means()
    {
        if (ownMeans is null)
            return state.Means;

        for (var run = 0; run < means.Length; run++)
            means[run] = ownMeans[run](state.Values);
        return means;
    }

    /// <summary>Adds to each run's log ratio that of its prior density at two values.</summary>
    /// <param name="power">The power to which each ratio is raised.</param>
    public void AddLogRatios(double[] proposed, double[] current, double[] logRatios, double power = 1) =>
        state.AddLogRatios(Means(), proposed, current, logRatios, power);
}
