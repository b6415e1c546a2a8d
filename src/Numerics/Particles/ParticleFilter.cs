using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// The bootstrap particle filter (Gordon, Salmond and Smith 1993), over fixed blocks of particles. An instance owns its
/// memory and can be run again, but only by one caller at a time.
/// </summary>
internal sealed class ParticleFilter
{
    private const int Capacity = ParticleBlock.Capacity;

    /// <summary>How many blocks a thread takes at a time.</summary>
    private const int BlocksInPiece = 8;

    /// <summary>Within a step, each block's number labels its noise, and this labels the resampling.</summary>
    private const int ResamplingStream = -1;

    private readonly IParticleSystem system;
    private readonly int particles;
    private readonly ParticleWeights weights;
    private readonly Genealogy genealogy;

    // Resampling swaps the two populations, and then copies the parents from the previous one into the current one.
    private Population current;
    private Population previous;

    /// <summary>The seed of the latest run, from which its noise can be drawn again.</summary>
    private Seed runSeed;

    public ParticleFilter(IParticleSystem system, int particles, Resampling resampling = Resampling.Systematic)
    {
        this.system = system;
        this.particles = particles;
        weights = new ParticleWeights(particles);
        genealogy = new Genealogy(particles, system.StepCount, resampling);
        current = new Population(particles, RowCount(system));
        previous = new Population(particles, RowCount(system));
    }

    /// <summary>The most particles that fit both in so many bytes and in the arrays that hold them.</summary>
    public static long MostParticles(IParticleSystem system, long bytes)
    {
        // A particle has its rows in two populations, and is allowed four more doubles for weights and resampling.
        // It also has a parent for each step, and a founder in each of two arrays.
        var doubles = 2L * (RowCount(system) + 2);
        var integers = (long)system.StepCount + 2;
        var fitInMemory = bytes / (doubles * sizeof(double) + integers * sizeof(int));

        // Rounding up to whole blocks, and aligning them, each add less than a block.
        var fitInArray = Array.MaxLength / RowCount(system) - 2 * Capacity;
        return Math.Max(0, Math.Min(fitInMemory, fitInArray));
    }

    /// <summary>Filters particles that each draw their own parameters at the start, and keep them.</summary>
    /// <param name="stepDone">Called after each step with the number of steps done.</param>
    public FilterRun Run(
        Action<RandomStream, Span<double>> drawParameters,
        Seed seed,
        Workers workers,
        Action<int>? stepDone = null
    )
    {
        ForEachBlock(workers, StartBlock);
        return FilterRemainingSteps([], seed, workers, stepDone);

        void StartBlock(int block)
        {
            var random = seed.For("parameters").For(block).Open();
            Start(block, ParticleBlock.CountIn(block, particles), parameters => drawParameters(random, parameters));
        }
    }

    /// <summary>Filters particles that all have the same parameters, which estimates the likelihood of those.</summary>
    public FilterRun RunAt(double[] parameters, Seed seed, Workers workers)
    {
        // Until the first step that has noise, all particles are alike, so one stands for them all.
        var steps = new List<FilterStep>();
        Start(block: 0, count: 1, values => parameters.CopyTo(values));
        for (var step = 0; step < system.StepCount && system.NoiseSize(step) == 0; step++)
        {
            system.Advance(step, View(block: 0, count: 1, noise: []));
            var logWeight = weights.LogWeights(block: 0)[0];
            if (double.IsNegativeInfinity(logWeight))
                return new FilterRun(steps, DiedOut: true);

            steps.Add(new FilterStep(EffectiveSize: particles, Survivors: particles, logWeight));
        }

        CopyFirstParticleToAll(workers);
        return FilterRemainingSteps(steps, seed, workers, stepDone: null);
    }

    /// <summary>
    /// Picks evenly spaced particles from the end of the latest run, and traces each back to its start. That run must
    /// not have died out.
    /// </summary>
    public ParticlePath[] Paths(int count)
    {
        var ancestors = PickEvenly(count);
        var noiseLeft = Enumerable.Range(0, system.StepCount).Sum(system.NoiseSize);
        var noise = Array.ConvertAll(ancestors, _ => new double[noiseLeft]);
        var parameters = new double[count][];
        for (var step = system.StepCount - 1; step >= 0; step--)
        {
            var parents = genealogy.ParentsAfter(step);
            if (parents is not null)
                ancestors = Array.ConvertAll(ancestors, particle => parents[particle]);

            // The population is as the last step left it, before the resampling that followed.
            if (step == system.StepCount - 1)
                parameters = Array.ConvertAll(ancestors, ParametersOf);

            noiseLeft -= system.NoiseSize(step);
            RecoverNoise(step, ancestors, noise, start: noiseLeft);
        }

        return [.. ancestors.Select((founder, i) => new ParticlePath(parameters[i], noise[i], founder))];
    }

    private static int RowCount(IParticleSystem system) => system.ParameterCount + system.StateSize;

    private void Start(int block, int count, Action<Span<double>> nextParameters)
    {
        var rows = current.Block(block);
        Span<double> parameters = stackalloc double[system.ParameterCount];
        for (var lane = 0; lane < ParticleBlock.Lanes(count); lane++)
        {
            // The spare lanes repeat the last particle.
            if (lane < count)
                nextParameters(parameters);
            for (var row = 0; row < parameters.Length; row++)
                rows[row * Capacity + lane] = parameters[row];
        }

        system.Start(View(block, count, noise: []));
    }

    private void CopyFirstParticleToAll(Workers workers)
    {
        (current, previous) = (previous, current);
        var parentsAllZero = new int[Capacity];
        ForEachBlock(workers, block => current.Gather(block, previous, parentsAllZero));
    }

    /// <param name="steps">The steps that are already done. The rest are added to it.</param>
    private FilterRun FilterRemainingSteps(List<FilterStep> steps, Seed seed, Workers workers, Action<int>? stepDone)
    {
        runSeed = seed;
        genealogy.Reset();
        var firstStep = steps.Count;
        for (var step = firstStep; step < system.StepCount; step++)
        {
            var outcome = FilterOneStep(step, isFirst: step == firstStep, workers);
            if (outcome is null)
                return new FilterRun(steps, DiedOut: true);

            steps.Add(outcome.Value);
            stepDone?.Invoke(steps.Count);
        }

        return new FilterRun(steps, DiedOut: false);
    }

    /// <summary>Advances, weighs and perhaps resamples the particles. Null if none is left with any weight.</summary>
    private FilterStep? FilterOneStep(int step, bool isFirst, Workers workers)
    {
        var parents = genealogy.ParentsAfter(step - 1);
        var weightsAreFresh = parents is not null || isFirst;
        var logMeanBefore = weightsAreFresh ? 0 : weights.LogMean;
        if (parents is not null)
            (current, previous) = (previous, current);

        ForEachBlock(workers, block => Advance(step, block, parents, weightsAreFresh));
        if (!weights.TryJoinBlocks())
            return null;

        genealogy.ResampleIfDue(step, weights, runSeed.For(step).For(ResamplingStream).Open(), workers);
        var survivors = genealogy.Survivors(step, weights, workers);
        return new FilterStep(weights.EffectiveSize, survivors, LogLikelihood: weights.LogMean - logMeanBefore);
    }

    private void Advance(int step, int block, int[]? parents, bool weightsAreFresh)
    {
        if (!weightsAreFresh && !weights.AnyAlive(block))
            return;

        var count = ParticleBlock.CountIn(block, particles);
        if (parents is not null)
            current.Gather(block, previous, parents.AsSpan(block * Capacity, count));

        Span<double> noise = stackalloc double[system.NoiseSize(step) * Capacity];
        DrawNoise(step, block, noise);
        system.Advance(step, View(block, count, noise));
        current.OverwriteDead(block, weights.LogWeights(block)[..ParticleBlock.Lanes(count)]);
        weights.Accumulate(block, weightsAreFresh);
    }

    private void DrawNoise(int step, int block, Span<double> noise)
    {
        if (!noise.IsEmpty)
            runSeed.For(step).For(block).Open().FillNormal(noise);
    }

    private int[] PickEvenly(int count)
    {
        var offset = runSeed.For("paths").Open().NextUniform();
        var picked = new int[count];
        for (var i = 0; i < count; i++)
            picked[i] = Math.Min(particles - 1, (int)((i + offset) / count * particles));
        return picked;
    }

    private double[] ParametersOf(int particle) =>
        [.. Enumerable.Range(0, system.ParameterCount).Select(row => current.Value(particle, row))];

    /// <summary>
    /// Draws a step's noise again from its seeds, which costs less than keeping it for every particle.
    /// </summary>
    /// <param name="ancestors">Each path's particle at this step, in ascending order.</param>
    /// <param name="start">Where this step's noise goes in each path's array.</param>
    private void RecoverNoise(int step, int[] ancestors, double[][] pathNoise, int start)
    {
        var size = system.NoiseSize(step);
        Span<double> blockNoise = stackalloc double[size * Capacity];
        var drawnBlock = -1;
        for (var path = 0; path < ancestors.Length; path++)
        {
            var block = ancestors[path] / Capacity;
            var lane = ancestors[path] % Capacity;
            if (block != drawnBlock)
            {
                DrawNoise(step, block, blockNoise);
                drawnBlock = block;
            }

            for (var row = 0; row < size; row++)
                pathNoise[path][start + row] = blockNoise[row * Capacity + lane];
        }
    }

    private ParticleBlock View(int block, int count, Span<double> noise) =>
        new(count, system.ParameterCount, current.Block(block), noise, weights.LogWeights(block), series: []);

    private void ForEachBlock(Workers workers, Action<int> action)
    {
        var blocks = ParticleBlock.BlocksFor(particles);
        var pieces = (blocks + BlocksInPiece - 1) / BlocksInPiece;
        workers.For(pieces, RunPiece);

        void RunPiece(int piece)
        {
            var end = Math.Min(blocks, (piece + 1) * BlocksInPiece);
            for (var block = piece * BlocksInPiece; block < end; block++)
                action(block);
        }
    }
}
