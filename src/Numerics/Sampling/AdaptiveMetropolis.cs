using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Sampling;

/// <summary>
/// A Metropolis update that learns its proposals during warm-up, and changes nothing after it. It mixes two kinds of
/// proposal. A walk is a normal step shaped like the block's covariance (Haario, Saksman and Tamminen 2001). A leap is
/// an independent draw from a Student's t fitted to the block, which can cross a near-normal posterior in one step.
/// </summary>
internal sealed class AdaptiveMetropolis : Update
{
    /// <summary>The degrees of freedom of a leap. <see cref="DrawLeapScale"/> works only for this value.</summary>
    private const int Freedom = 6;

    // Once there is a centre to leap to, leaps make up between these shares of the proposals.
    private const double LeastLeapShare = 0.15;
    private const double MostLeapShare = 0.8;

    /// <summary>A given normal approximation counts as this many moves for each coordinate.</summary>
    private const double GivenMovesPerCoordinate = 15;

    /// <summary>To reshape the proposals, a window needs this many moves times one more than the dimension.</summary>
    private const int LeastMovesPerCoordinate = 4;

    // After each walk, the log of the scale changes by at most TuningGain / sqrt(TuningDelay + walks).
    private const double TuningGain = 1.5;
    private const int TuningDelay = 4;

    /// <summary>A new shape divides the count of walks by this, so that the scale can change quickly again.</summary>
    private const int TuningSetback = 4;

    private readonly IBlock block;
    private readonly int dimension;
    private readonly double[]? givenMean;
    private readonly double[,] givenCovariance;
    private readonly double[] current;
    private readonly double[] proposed;

    // The proposals.
    private Cholesky shape;
    private double[]? centre;
    private double walkScale;
    private double leapShare;

    // What warm-up has seen since the proposals were last reshaped.
    private Moments window;
    private int walks;
    private int leaps;
    private int acceptedLeaps;

    /// <param name="mean">
    /// The centre of a normal approximation, or null if the covariance is only a first guess.
    /// </param>
    public AdaptiveMetropolis(string name, IBlock block, double[]? mean, double[,] covariance)
        : base(name)
    {
        shape = Cholesky.Of(covariance)
            ?? throw new ArgumentException("The covariance must be positive definite.", nameof(covariance));
        this.block = block;
        dimension = shape.Size;
        givenMean = mean;
        givenCovariance = covariance;
        current = new double[dimension];
        proposed = new double[dimension];
        centre = mean;
        walkScale = BestWalkScale;
        leapShare = mean is null ? 0 : MostLeapShare;
        window = new Moments(dimension);
    }

    internal override string Kind => "metropolis";

    /// <summary>The most efficient scale for a normal target (Gelman, Roberts and Gilks 1996).</summary>
    private double BestWalkScale => 2.38 / Math.Sqrt(dimension);

    /// <summary>The acceptance rate at that scale, which falls from 0.44 in one dimension towards 0.23.</summary>
    private double BestWalkRate => 0.23 + 0.21 / dimension;

    internal override void Warm(RandomStream random, WarmUp phase)
    {
        if (ChoosesLeap(random))
            CountLeap(accepted: Leap(random));
        else
            TuneWalk(accepted: Walk(random));

        block.Read(current);
        window.Add(current);
        if (phase.EndsWindow)
            Reshape();
    }

    private protected override bool Step(RandomStream random) => ChoosesLeap(random) ? Leap(random) : Walk(random);

    /// <summary>The factor sqrt(freedom / chi-squared), which turns a normal draw into a Student's t.</summary>
    private static double DrawLeapScale(RandomStream random)
    {
        // Half a chi-squared with six degrees of freedom is the sum of three exponentials.
        var halfChiSquared = -Portable.Log(random.NextUniform() * random.NextUniform() * random.NextUniform());
        return Math.Sqrt(Freedom / (2 * halfChiSquared));
    }

    private bool ChoosesLeap(RandomStream random) => random.NextUniform() < leapShare;

    private bool Walk(RandomStream random)
    {
        block.Read(current);
        DrawProposal(random, current, walkScale);
        return Decide(random, logHastingsRatio: 0);
    }

    private bool Leap(RandomStream random)
    {
        var leapScale = DrawLeapScale(random);
        block.Read(current);
        DrawProposal(random, centre!, leapScale);

        // The Hastings ratio is the t density at the current position over that at the proposed one.
        var power = (Freedom + dimension) / 2.0;
        var ratio = (Freedom + SquaredDistance(proposed)) / (Freedom + SquaredDistance(current));
        return Decide(random, power * Portable.Log(ratio));
    }

    private void DrawProposal(RandomStream random, double[] around, double scale)
    {
        random.FillNormal(proposed);
        shape.Colour(proposed);
        for (var i = 0; i < proposed.Length; i++)
            proposed[i] = around[i] + scale * proposed[i];
    }

    private bool Decide(RandomStream random, double logHastingsRatio)
    {
        if (!random.Accepts(block.Propose(proposed) + logHastingsRatio))
            return false;

        block.Accept();
        return true;
    }

    /// <summary>The squared Mahalanobis distance from the centre.</summary>
    private double SquaredDistance(double[] position)
    {
        Span<double> offset = stackalloc double[position.Length];
        for (var i = 0; i < offset.Length; i++)
            offset[i] = position[i] - centre![i];
        shape.Whiten(offset);

        var sum = 0.0;
        foreach (var z in offset)
            sum += z * z;
        return sum;
    }

    private void CountLeap(bool accepted)
    {
        leaps++;
        if (accepted)
            acceptedLeaps++;
    }

    /// <summary>Lengthens walks after an acceptance and shortens them after a rejection, by ever less.</summary>
    private void TuneWalk(bool accepted)
    {
        var excessRate = (accepted ? 1 : 0) - BestWalkRate;
        walkScale *= Portable.Exp(excessRate * TuningGain / Math.Sqrt(TuningDelay + walks));
        walks++;
    }

    /// <summary>Fits the proposals to the window that has just ended, and starts a new one.</summary>
    private void Reshape()
    {
        // A window with few moves says little about the shape, so it runs on into the next.
        if (window.Moves < LeastMovesPerCoordinate * (dimension + 1))
            return;

        var givenMoves = givenMean is null ? 0 : GivenMovesPerCoordinate * dimension;
        var givenWeight = givenMoves / (givenMoves + window.Moves);
        var learntShape = Cholesky.Of(BlendedCovariance(givenWeight));
        if (learntShape is null)
            return;

        walkScale = WalkScaleFor(learntShape);
        shape = learntShape;
        centre = BlendedMean(givenWeight);

        // Leaps get twice their acceptance rate as their share. That rate starts from one success in five tries.
        leapShare = Math.Clamp(2 * (acceptedLeaps + 1.0) / (leaps + 5), LeastLeapShare, MostLeapShare);

        window = new Moments(dimension);
        walks /= TuningSetback;
        leaps = 0;
        acceptedLeaps = 0;
    }

    private double WalkScaleFor(Cholesky learntShape)
    {
        // A scale that was tuned to a mere first guess says nothing about the learnt shape.
        if (centre is null)
            return BestWalkScale;

        // Otherwise the tuning is kept, by giving walks the same volume under the new shape.
        return walkScale * Portable.Exp((shape.LogDeterminant - learntShape.LogDeterminant) / (2 * dimension));
    }

    /// <summary>The lower triangle of the window's covariance, moved part of the way to the given one.</summary>
    private double[,] BlendedCovariance(double givenWeight)
    {
        var covariance = window.Covariance();
        for (var i = 0; i < dimension; i++)
        {
            for (var j = 0; j <= i; j++)
                covariance[i, j] += givenWeight * (givenCovariance[i, j] - covariance[i, j]);
        }

        return covariance;
    }

    /// <summary>The window's mean, moved part of the way to the given one.</summary>
    private double[] BlendedMean(double givenWeight)
    {
        if (givenMean is null)
            return [.. window.Mean];

        return [.. window.Mean.Select((mean, i) => mean + givenWeight * (givenMean[i] - mean))];
    }
}
