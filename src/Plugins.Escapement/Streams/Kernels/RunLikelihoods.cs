using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Kernels;

/// <summary>
/// The fast form of <see cref="DevianceErrors.LogLikelihood"/>, summed over each run's counts. Each lane of a vector
/// holds a run, and lanes never mix, so the bits are the same at every width. One thread uses it at a time.
/// <para>
/// It takes a run's size as an excess: the log of its peak over the peak that would match the sum of its counts at this
/// timing. A move of the timing that keeps the excess therefore keeps fitting the counts. The excess is the log of
/// apparent escapement less a function of the timing and sigma, so the change of coordinates has a Jacobian of 1.
/// </para>
/// </summary>
internal sealed class RunLikelihoods
{
    /// <summary>
    /// The log of a share of the peak is held above this, so that no number becomes subnormal and slow.
    /// </summary>
    private const double LowestLogHeight = -300;

    /// <summary>
    /// Far from the run, errors alone give counts of about this times sigma squared times the peak. Allowing for that
    /// keeps the excess near zero there too. The value affects only how well the chain mixes.
    /// </summary>
    private const double NoisePerVariance = 0.35;

    /// <summary>So many Jacobians are multiplied before their log is taken.</summary>
    private const int FactorsPerLog = 8;

    private const double LeastProduct = 1e-300;

    private readonly RunVector[] vectors;
    private readonly ZeroCount[] zeros;

    // What one step finds for the next. Each is taken over all the runs in turn, so the processor can overlap them.
    private readonly double[] variances;
    private readonly double[] peaks;
    private readonly double[] logPeaks;

    /// <param name="runs">They are quickest in order of their numbers of counts.</param>
    public RunLikelihoods(StreamYear[] runs)
    {
        vectors = [.. runs.Chunk(Vector<double>.Count).Select(lanes => new RunVector(lanes))];
        zeros = [.. runs.Index().SelectMany(run => ZerosOf(run.Index, run.Item))];
        Length = vectors.Length * Vector<double>.Count;
        variances = new double[Length];
        peaks = new double[Length];
        logPeaks = new double[Length];
    }

    /// <summary>The length that the arrays of a <see cref="RunPoints"/> must have.</summary>
    public int Length { get; }

    /// <summary>Finds each run's apparent escapement and log likelihood from its coordinates.</summary>
    public void Evaluate(RunPoints points)
    {
        FindVariances(points);
        FindMatchingPeaks(points);
        FindSizes(points);
        FindLikelihoods(points);
        AddZeros(points);
    }

    private static IEnumerable<ZeroCount> ZerosOf(int index, StreamYear run) =>
        run.Counts.Index().Where(count => count.Item.Fish == 0).Select(count => new ZeroCount(index, count.Index));

    /// <summary>Computes <see cref="DevianceErrors"/>'s bend, from a deviance that is already known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Bend(Vector<double> deviance, Vector<double> fish, Vector<double> logRatio)
    {
        var far = deviance / (fish * logRatio * logRatio);
        var near = Vector<double>.One + logRatio * (logRatio * (1.0 / 12) - Vector.Create(1.0 / 3));
        var isNear = Vector.LessThan(Vector.Abs(logRatio), Vector.Create(DevianceErrors.NearExpected));
        return Vector.ConditionalSelect(isNear, near, far);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindVariances(RunPoints points)
    {
        for (var vector = 0; vector < vectors.Length; vector++)
        {
            var first = vector * Vector<double>.Count;
            var ofArrival = Portable.Exp(2 * new Vector<double>(points.LogSd, first));
            (ofArrival + vectors[vector].VarianceOfStay).CopyTo(variances, first);
        }
    }

    /// <summary>Finds each survey's place on its curve, and the peak that would match the sum of the counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindMatchingPeaks(RunPoints points)
    {
        for (var vector = 0; vector < vectors.Length; vector++)
        {
            var runs = vectors[vector];
            var first = vector * Vector<double>.Count;
            var peakDay = new Vector<double>(points.MeanDay, first) + runs.HalfLife;
            var decline = Vector.Create(-0.5) / new Vector<double>(variances, first);

            var countSd = new Vector<double>(points.CountSd, first);
            var shareSeen = NoisePerVariance * countSd * countSd * runs.AllVisibility;
            foreach (ref var survey in runs.Surveys.AsSpan())
            {
                var distance = survey.Day - peakDay;
                survey.LogHeight = Vector.Max(decline * distance * distance, Vector.Create(LowestLogHeight));
                survey.ShareSeen = survey.Visibility * Portable.Exp(survey.LogHeight);
                shareSeen += survey.ShareSeen;
            }

            (runs.FishSeen / shareSeen).CopyTo(peaks, first);
        }
    }

    /// <summary>Raises each peak by its excess, and finds the escapement that has that peak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSizes(RunPoints points)
    {
        for (var vector = 0; vector < vectors.Length; vector++)
        {
            var first = vector * Vector<double>.Count;
            var excess = new Vector<double>(points.Excess, first);
            var matchingPeak = new Vector<double>(peaks, first);
            var logPeak = excess + Portable.Log(matchingPeak);
            var logWidth = vectors[vector].PowerOfVariance * Portable.Log(new Vector<double>(variances, first));

            (matchingPeak * Portable.Exp(excess)).CopyTo(peaks, first);
            logPeak.CopyTo(logPeaks, first);
            (logPeak + logWidth - vectors[vector].LogLifeOverRootTwoPi).CopyTo(points.LogApparent, first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLikelihoods(RunPoints points)
    {
        for (var vector = 0; vector < vectors.Length; vector++)
        {
            var first = vector * Vector<double>.Count;
            var countSd = new Vector<double>(points.CountSd, first);
            var peak = new Vector<double>(peaks, first);
            var logPeak = new Vector<double>(logPeaks, first);
            LogLikelihoodOfFishSeen(vectors[vector].Surveys, peak, logPeak, countSd)
                .CopyTo(points.LogLikelihood, first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> LogLikelihoodOfFishSeen(
        SurveyVector[] surveys,
        Vector<double> peak,
        Vector<double> logPeak,
        Vector<double> countSd
    )
    {
        var extraDispersion = 4 * countSd * countSd * peak;
        var squares = Vector<double>.Zero;
        var logProducts = Vector<double>.Zero;
        var product = Vector<double>.One;
        for (var index = 0; index < surveys.Length; index++)
        {
            ref var survey = ref surveys[index];
            var dispersion = Vector<double>.One + extraDispersion * survey.Visibility;
            var logRatio = survey.LogAlive - logPeak - survey.LogHeight;
            var deviance = 2 * (survey.Fish * (logRatio - Vector<double>.One) + peak * survey.ShareSeen);
            var square = deviance / dispersion;
            var factor = Bend(deviance, survey.Fish, logRatio) * dispersion;

            survey.SignedSquare = Vector.CopySign(square, logRatio);
            squares += Vector.ConditionalSelect(survey.SawFish, square, Vector<double>.Zero);
            product *= Vector.ConditionalSelect(survey.SawFish, factor, Vector<double>.One);
            if (index % FactorsPerLog == FactorsPerLog - 1)
            {
                logProducts += LogOfProduct(product);
                product = Vector<double>.One;
            }
        }

        return -0.5 * (squares + (logProducts + LogOfProduct(product)));
    }

    /// <summary>
    /// A wild proposal can make the product underflow. Its log would then make the likelihood infinite, and the chain
    /// would take the proposal and never leave it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> LogOfProduct(Vector<double> product) =>
        Portable.Log(Vector.Max(product, Vector.Create(LeastProduct)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddZeros(RunPoints points)
    {
        foreach (var zero in zeros)
        {
            var (vector, lane) = Math.DivRem(zero.Run, Vector<double>.Count);
            var signedSquare = vectors[vector].Surveys[zero.Survey].SignedSquare[lane];
            var residual = Math.CopySign(Math.Sqrt(Math.Abs(signedSquare)), signedSquare);
            points.LogLikelihood[zero.Run] += LogCdfTable.Of(residual);
        }
    }

    /// <summary>A count of zero. These need the normal distribution function, so they go one by one.</summary>
    private readonly record struct ZeroCount(int Run, int Survey);
}
