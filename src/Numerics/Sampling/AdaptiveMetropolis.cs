using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Sampling;

/// <summary>
/// A random walk shaped like the block's covariance (Haario, Saksman and Tamminen 2001), mixed with independent draws from
/// a Student's t fitted to it, which cross a near-normal posterior in one step. Nothing adapts after warm-up.
/// </summary>
internal sealed class AdaptiveMetropolis : Update
{
    private const int Freedom = 6;
    private const double MostLeaps = 0.8;

    /// <summary>A given approximation counts as this many moves for each coordinate.</summary>
    private const double Trust = 15;

    private readonly IBlock block;
    private readonly double[]? givenMean;
    private readonly double[,] givenCovariance;
    private readonly double[] current;
    private readonly double[] proposed;
    private readonly double targetRate;
    private Moments window;
    private Cholesky shape;
    private double[]? centre;
    private double scale;
    private double leapShare;
    private int walks;
    private int leaps;
    private int landed;

    public AdaptiveMetropolis(string name, IBlock block, double[]? mean, double[,] covariance)
        : base(name)
    {
        this.block = block;
        shape = Cholesky.Of(covariance)
            ?? throw new ArgumentException("The covariance must be positive definite.", nameof(covariance));
        (centre, givenMean, givenCovariance) = (mean, mean, covariance);
        leapShare = mean is null ? 0 : MostLeaps;
        current = new double[shape.Size];
        proposed = new double[shape.Size];
        window = new Moments(shape.Size);

        // The best rates and scale for a normal target (Gelman, Roberts and Gilks 1996).
        targetRate = 0.23 + 0.21 / shape.Size;
        scale = BestScale;
    }

    internal override string Kind => "metropolis";

    private double BestScale => 2.38 / Math.Sqrt(current.Length);

    internal override void Warm(RandomStream random, WarmUp phase)
    {
        if (random.NextUniform() < leapShare)
        {
            leaps++;
            landed += Leap(random) ? 1 : 0;
        }
        else
        {
            scale *= Portable.Exp(((Walk(random) ? 1 : 0) - targetRate) * 1.5 / Math.Sqrt(4 + walks++));
        }

        block.Read(current);
        window.Add(current);
        if (phase.EndsWindow)
            Reshape();
    }

    private protected override bool Step(RandomStream random) =>
        random.NextUniform() < leapShare ? Leap(random) : Walk(random);

    private void Reshape()
    {
        // A window with few moves says little about the shape, so it runs on into the next.
        if (window.Moves < 4 * current.Length + 4)
            return;

        var given = givenMean is null ? 0 : Trust * current.Length / (Trust * current.Length + window.Moves);
        var covariance = window.Covariance();
        for (var cell = 0; cell < covariance.Length; cell++)
        {
            var (i, j) = Math.DivRem(cell, current.Length);
            covariance[i, j] += given * (givenCovariance[i, j] - covariance[i, j]);
        }

        if (Cholesky.Of(covariance) is not { } learnt)
            return;

        scale = centre is null
            ? BestScale
            : scale * Portable.Exp((shape.LogDeterminant - learnt.LogDeterminant) / (2 * current.Length));
        (shape, centre) = (learnt, [.. window.Mean.Select((mean, i) => mean + given * (givenMean?[i] - mean ?? 0))]);
        leapShare = Math.Clamp(2 * (landed + 1.0) / (leaps + 5), 0.15, MostLeaps);
        (walks, leaps, landed) = (walks / 4, 0, 0);
        window = new Moments(current.Length);
    }

    private bool Walk(RandomStream random)
    {
        Propose(random, null, scale);
        return Decide(random, 0);
    }

    private bool Leap(RandomStream random)
    {
        var halfChiSquared = -Portable.Log(random.NextUniform() * random.NextUniform() * random.NextUniform());
        Propose(random, centre, Math.Sqrt(Freedom / (2 * halfChiSquared)));
        return Decide(
            random,
            (Freedom + current.Length)
                / 2.0
                * Portable.Log((Freedom + Distance(proposed)) / (Freedom + Distance(current)))
        );
    }

    private void Propose(RandomStream random, double[]? from, double size)
    {
        block.Read(current);
        from ??= current;
        random.FillNormal(proposed);
        shape.Colour(proposed);
        for (var i = 0; i < proposed.Length; i++)
            proposed[i] = from[i] + size * proposed[i];
    }

    private bool Decide(RandomStream random, double logHastings)
    {
        if (!random.Accepts(block.Propose(proposed) + logHastings))
            return false;

        block.Accept();
        return true;
    }

    /// <summary>The squared Mahalanobis distance from the centre.</summary>
    private double Distance(double[] position)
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
}
