using System.Numerics;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Kernels;

/// <summary>The data of as many runs as a vector has lanes. Spare lanes repeat the last run.</summary>
internal sealed class RunVector(StreamYear[] runs)
{
    public Vector<double> HalfLife { get; } = Lanes(runs, run => run.Stated.Life / 2);

    public Vector<double> VarianceOfStay { get; } = Lanes(runs, run => LiveCurve.VarianceOfStay(run.Stated.Life));

    public Vector<double> LogLifeOverRootTwoPi { get; } =
        Lanes(runs, run => Portable.Log(run.Stated.Life / LiveCurve.RootTwoPi));

    /// <summary>
    /// The power of the curve's variance in a run's size. A run with no counts has no peak to keep, so there it is 0,
    /// and the timing can move without changing the size.
    /// </summary>
    public Vector<double> PowerOfVariance { get; } = Lanes(runs, run => run.Counts.Length > 0 ? 0.5 : 0);

    /// <summary>The sum of the counts. A fish is added so that a run with none seen has an excess too.</summary>
    public Vector<double> FishSeen { get; } = Lanes(runs, run => 1 + run.Counts.Sum(count => count.Fish));

    /// <summary>The sum of the counts' visibilities, or 1 if there is no count.</summary>
    public Vector<double> AllVisibility { get; } =
        Lanes(runs, run => run.Counts.Length > 0 ? run.Counts.Sum(count => count.Visibility) : 1);

    /// <summary>The runs' first counts, then their second, and so on.</summary>
    public SurveyVector[] Surveys { get; } =
    [.. Enumerable.Range(0, runs.Max(run => run.Counts.Length)).Select(index => new SurveyVector(runs, index))];

    public static Vector<double> Lanes(StreamYear[] runs, Func<StreamYear, double> valueOf)
    {
        var lanes = new double[Vector<double>.Count];
        for (var lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = valueOf(runs[Math.Min(lane, runs.Length - 1)]);
        return new Vector<double>(lanes);
    }
}

/// <summary>One count of each of a vector's runs. Where a run has no more, its lane sees nothing.</summary>
internal struct SurveyVector(StreamYear[] runs, int index)
{
    public readonly Vector<double> Day = Lanes(runs, index, count => count.Day);
    public readonly Vector<double> Visibility = Lanes(runs, index, count => count.Visibility);
    public readonly Vector<double> Fish = Lanes(runs, index, FishOf);

    /// <summary>The log of the count over its visibility.</summary>
    public readonly Vector<double> LogAlive = Lanes(runs, index, count =>
        Portable.Log(FishOf(count) / count.Visibility)
    );

    public readonly Vector<long> SawFish = Vector.GreaterThan(
        Lanes(runs, index, count => count.Fish),
        Vector<double>.Zero
    );

    /// <summary>
    /// For the curve that is being tried: the log of the fish alive on this day over those at the peak.
    /// </summary>
    public Vector<double> LogHeight;

    /// <summary>That share itself, times the visibility.</summary>
    public Vector<double> ShareSeen;

    /// <summary>The square of the deviance residual, with the residual's sign.</summary>
    public Vector<double> SignedSquare;

    /// <summary>A zero's likelihood needs the residual of the largest count that is recorded as zero.</summary>
    private static double FishOf(LiveCount count) => count.Fish > 0 ? count.Fish : DevianceErrors.ZeroBelow;

    private static Vector<double> Lanes(StreamYear[] runs, int index, Func<LiveCount, double> valueOf) =>
        RunVector.Lanes(runs, run => index < run.Counts.Length ? valueOf(run.Counts[index]) : 0);
}
