using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Sampling;

/// <summary>
/// A random walk in every block of a set at once. Each block learns the size of its steps in warm-up.
/// </summary>
internal sealed class SetMetropolis : Update
{
    /// <summary>Near the best rate for blocks of one to three coordinates (Gelman, Roberts and Gilks 1996).</summary>
    private const double TargetRate = 0.38;

    // After each walk, the log of a block's scale changes by at most TuningGain / sqrt(TuningDelay + walks).
    private const double TuningGain = 1.5;
    private const int TuningDelay = 4;

    /// <summary>
    /// Each pass multiplies all its steps by one of these. Long steps can cross to another mode, and short ones serve
    /// where the posterior is narrower than it was in warm-up.
    /// </summary>
    private static readonly double[] Strides = [0.4, 1, 1, 2.5];

    private readonly IBlockSet blocks;
    private readonly double[] firstSteps;
    private readonly double[] scales;
    private readonly double[][] steps;
    private readonly double[] logRatios;
    private readonly double[] logThresholds;
    private readonly bool[] accepted;
    private long blocksTried;
    private long blocksAccepted;

    public SetMetropolis(string name, IBlockSet blocks, double[] firstSteps)
        : base(name)
    {
        this.blocks = blocks;
        this.firstSteps = firstSteps;
        scales = [.. Enumerable.Repeat(1.0, blocks.Count)];
        steps = Array.ConvertAll(firstSteps, _ => new double[blocks.Count]);
        logRatios = new double[blocks.Count];
        logThresholds = new double[blocks.Count];
        accepted = new bool[blocks.Count];
    }

    internal override string Kind => "metropolis";

    /// <summary>The mean over the blocks.</summary>
    internal override double AcceptanceRate => (double)blocksAccepted / blocksTried;

    internal override void Warm(RandomStream random, WarmUp phase)
    {
        Walk(random);

        var gain = TuningGain / Math.Sqrt(TuningDelay + phase.Sweep);
        var afterAcceptance = Portable.Exp(gain * (1 - TargetRate));
        var afterRejection = Portable.Exp(-gain * TargetRate);
        for (var block = 0; block < scales.Length; block++)
            scales[block] *= accepted[block] ? afterAcceptance : afterRejection;
    }

    private protected override bool Step(RandomStream random)
    {
        Walk(random);

        var moves = accepted.AsSpan().Count(true);
        blocksTried += accepted.Length;
        blocksAccepted += moves;
        return moves > 0;
    }

    private void Walk(RandomStream random)
    {
        DrawSteps(random);
        Array.Clear(logRatios);
        blocks.Propose(steps, logRatios);

        for (var block = 0; block < logThresholds.Length; block++)
            logThresholds[block] = random.NextUniform();
        Portable.LogInPlace(logThresholds);

        for (var block = 0; block < accepted.Length; block++)
            accepted[block] = logThresholds[block] < logRatios[block];
        blocks.Accept(accepted);
    }

    private void DrawSteps(RandomStream random)
    {
        var stride = Strides[random.NextIndex(Strides.Length)];
        for (var coordinate = 0; coordinate < steps.Length; coordinate++)
        {
            var ofCoordinate = steps[coordinate];
            var size = stride * firstSteps[coordinate];
            random.FillNormal(ofCoordinate);
            for (var block = 0; block < ofCoordinate.Length; block++)
                ofCoordinate[block] *= size * scales[block];
        }
    }
}
