using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>
/// A set of runs as a change in the programmes' sigmas moves them. A run's excess scatters about zero in proportion to
/// sigma, so it is stretched with sigma, and does not hold that back.
/// </summary>
internal sealed class ProgrammeRuns
{
    /// <summary>
    /// In a run with fewer fish seen than this, the Poisson scatter sets the excess, so it is not stretched.
    /// </summary>
    private const double FewFish = 30;

    private readonly RunSet runs;

    /// <summary>The runs that take their programme's sigma.</summary>
    private readonly Link[] links;

    private readonly double[] runRatios;
    private readonly bool[] acceptedRuns;

    public ProgrammeRuns(RunSet runs, Region region)
    {
        this.runs = runs;
        runRatios = new double[runs.Count];
        acceptedRuns = new bool[runs.Count];

        var linked = new List<Link>();
        foreach (var (index, run) in runs.Runs.Index())
        {
            if (region.CountSdIndexOf(run) is { } programme)
                linked.Add(new Link(index, programme, IsStretched: run.PeakCount >= FewFish));
        }

        links = [.. linked];
    }

    public void SetSds(Func<int, double> sdOfProgramme)
    {
        foreach (var link in links)
            runs.Current.CountSd[link.Run] = sdOfProgramme(link.Programme);
        runs.Refresh();
    }

    /// <summary>Adds each run's log ratio, with its Jacobian, to its programme's.</summary>
    /// <param name="logSteps">The step in the log of each programme's sigma.</param>
    public void Propose(double[] proposedSds, double[] logSteps, double[] logRatios)
    {
        var proposed = runs.StartProposal();
        foreach (var (run, programme, isStretched) in links)
        {
            if (isStretched)
                proposed.Excess[run] *= proposedSds[programme] / proposed.CountSd[run];
            proposed.CountSd[run] = proposedSds[programme];
        }

        runs.JudgeByDataAndSize(runRatios);
        foreach (var (run, programme, isStretched) in links)
            logRatios[programme] += runRatios[run] + (isStretched ? logSteps[programme] : 0);
    }

    public void Accept(bool[] acceptedProgrammes)
    {
        foreach (var link in links)
            acceptedRuns[link.Run] = acceptedProgrammes[link.Programme];
        runs.Accept(acceptedRuns);
    }

    private readonly record struct Link(int Run, int Programme, bool IsStretched);
}
