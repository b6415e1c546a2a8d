using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>One run of a chain.</summary>
internal sealed record RunInSet(RunSet Set, int Index)
{
    public StreamYear Run => Set.Runs[Index];

    /// <summary>Its current apparent escapement set against its total, which it must have.</summary>
    public MeasuredError Measure()
    {
        var errors = Set.Errors[Index];
        var logRatio = Set.Current.LogApparent[Index] - Run.Total!.LogFish;
        return new MeasuredError(errors.Stream, logRatio, Run.Total.SdOfLog, errors.Weights);
    }
}

/// <summary>The shared errors of one species and method, in all its streams.</summary>
internal sealed class MethodErrors
{
    private readonly SurveyProgramme[] programmes;
    private readonly bool hasTotals;
    private readonly double[] local;
    private double regional;
    private double spread = 1;
    private RunInSet[] measured = [];

    public MethodErrors(SurveyProgramme[] programmes, bool hasTotals, RandomStream random)
    {
        this.programmes = programmes;
        this.hasTotals = hasTotals;
        local = new double[programmes.Length];
        if (hasTotals)
            spread = Region.SpreadPrior.Quantile(random.NextUniform());
        DrawParts(random);
    }

    /// <summary>The values in the order in which a draw holds them.</summary>
    public IEnumerable<double> Values => hasTotals ? [regional, spread, .. local] : [regional, .. local];

    private SurveyProgramme Method => programmes[0].InAllStreams;

    public int IndexOf(SurveyProgramme programme) => Array.IndexOf(programmes, programme);

    public SharedErrors In(int stream) => new(regional, local[stream], spread);

    /// <summary>The spread moves with the other parts integrated out, so those are drawn straight after it.</summary>
    public IEnumerable<Update> Updates(RunInSet[] runsWithTotals)
    {
        measured = runsWithTotals;
        var drawParts = Update.Gibbs(StreamQuantities.RegionalError.In(Method.Name).Name, DrawParts);
        if (!hasTotals)
            return [drawParts];

        var moveSpread = ConjugateUpdates.Any(
            StreamQuantities.ErrorSpread.In(Method.Name).Name,
            Region.SpreadPrior,
            get: () => spread,
            set: value => spread = value,
            isPositive: true,
            logLikelihood: value => EvidenceOf(measured, value).LogLikelihood()
        );
        return [.. moveSpread, drawParts];
    }

    /// <summary>Draws one stream's shared errors again, as all the totals but one run's would have them.</summary>
    public SharedErrors DrawWithout(StreamYear run, RandomStream random)
    {
        var others = measured.Where(one => one.Run.Label != run.Label);
        var evidence = EvidenceOf(others, spread);
        var regionalPart = evidence.DrawRegional(random);
        return new SharedErrors(regionalPart, evidence.DrawLocal(IndexOf(run.Programme), regionalPart, random), spread);
    }

    private void DrawParts(RandomStream random)
    {
        var evidence = EvidenceOf(measured, spread);
        regional = evidence.DrawRegional(random);
        for (var stream = 0; stream < local.Length; stream++)
            local[stream] = evidence.DrawLocal(stream, regional, random);
    }

    private TotalsEvidence EvidenceOf(IEnumerable<RunInSet> runs, double spreadTried) =>
        new(runs.Select(one => one.Measure()), local.Length, spreadTried);
}
