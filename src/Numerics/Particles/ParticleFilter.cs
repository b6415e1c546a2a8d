using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Numerics.Particles;

/// <summary>
/// The bootstrap particle filter (Gordon, Salmond and Smith 1993), over fixed blocks of particles.
/// An instance owns its memory and can be run again, but by one caller at a time.
/// </summary>
internal sealed class ParticleFilter
{
    private const int Capacity = ParticleBlock.Capacity;
    private const int BlocksInPiece = 8;

    private readonly IParticleSystem system;
    private readonly int particles;
    private readonly ParticleWeights weights;
    private readonly Genealogy genealogy;
    private Population current;
    private Population spare;
    private Seed seed;

    public ParticleFilter(IParticleSystem system, int particles, Resampling resampling = Resampling.Systematic)
    {
        this.system = system;
        this.particles = particles;
        weights = new ParticleWeights(particles);
        genealogy = new Genealogy(particles, system.StepCount, resampling);
        current = new Population(particles, Rows(system));
        spare = new Population(particles, Rows(system));
    }

    /// <summary>The most particles that fit in so many bytes, and in the arrays that hold them.</summary>
    public static long MostParticles(IParticleSystem system, long bytes)
    {
        var each = 2L * sizeof(double) * (Rows(system) + 2) + (long)sizeof(int) * (system.StepCount + 2);
        return Math.Max(0, Math.Min(bytes / each, Array.MaxLength / Rows(system) - 2 * Capacity));
    }

    /// <summary>Filters particles that each draw their own parameters, and keep them.</summary>
    public FilterRun Run(
        Action<RandomStream, Span<double>> drawParameters,
        Seed seed,
        Workers workers,
        Action<int>? stepDone = null
    )
    {
        ForEachBlock(workers, block =>
        {
            var random = seed.For("parameters").For(block).Open();
            Start(block, ParticleBlock.CountIn(block, particles), parameters => drawParameters(random, parameters));
        });
        return Filter([], seed, workers, stepDone);
    }

    /// <summary>Filters particles that share their parameters, which estimates the likelihood of those parameters.</summary>
    public FilterRun RunAt(double[] parameters, Seed seed, Workers workers)
    {
        // Until the first noise all particles are alike, so one stands for them all.
        var steps = new List<FilterStep>();
        Start(0, 1, values => parameters.CopyTo(values));
        for (var step = 0; step < system.StepCount && system.NoiseSize(step) == 0; step++)
        {
            system.Advance(step, View(0, 1, []));
            var logWeight = weights.LogWeights(0)[0];
            if (double.IsNegativeInfinity(logWeight))
                return new FilterRun(steps, DiedOut: true);
            steps.Add(new FilterStep(particles, particles, logWeight));
        }

        (current, spare) = (spare, current);
        var onlyParent = new int[Capacity];
        ForEachBlock(workers, block => current.Gather(block, spare, onlyParent));
        return Filter(steps, seed, workers, null);
    }

    /// <summary>Evenly spaced picks among the particles of a run that did not die out, traced back to their starts.</summary>
    public ParticlePath[] Paths(int count)
    {
        var offset = seed.For("paths").Open().NextUniform();
        var lineage = Enumerable
            .Range(0, count)
            .Select(i => Math.Min(particles - 1, (int)((i + offset) / count * particles)))
            .ToArray();
        var end = Enumerable.Range(0, system.StepCount).Sum(system.NoiseSize);
        var noise = lineage.Select(_ => new double[end]).ToArray();
        var parameters = new double[count][];
        for (var step = system.StepCount - 1; step >= 0; step--)
        {
            if (genealogy.ParentsAfter(step) is { } parents)
                lineage = Array.ConvertAll(lineage, particle => parents[particle]);
            if (step == system.StepCount - 1)
                parameters = Array.ConvertAll(lineage, ParametersOf);
            end -= system.NoiseSize(step);
            RecoverNoise(step, lineage, noise, end);
        }

        return [.. lineage.Select((founder, i) => new ParticlePath(parameters[i], noise[i], founder))];
    }

    private static int Rows(IParticleSystem system) => system.ParameterCount + system.StateSize;

    private double[] ParametersOf(int particle) =>
        [.. Enumerable.Range(0, system.ParameterCount).Select(row => current.Value(particle, row))];

    private FilterRun Filter(List<FilterStep> steps, Seed runSeed, Workers workers, Action<int>? stepDone)
    {
        seed = runSeed;
        genealogy.Reset();
        var firstStep = steps.Count;
        while (steps.Count < system.StepCount)
        {
            var step = steps.Count;
            var parents = genealogy.ParentsAfter(step - 1);
            var weightsAreFresh = parents is not null || step == firstStep;
            var logMeanBefore = weightsAreFresh ? 0 : weights.LogMean;
            if (parents is not null)
                (current, spare) = (spare, current);
            ForEachBlock(workers, block => Advance(step, block, parents, weightsAreFresh));
            if (!weights.Join())
                return new FilterRun(steps, DiedOut: true);

            genealogy.Resample(step, weights, seed.For(step).For(-1).Open(), workers);
            steps.Add(
                new FilterStep(
                    weights.EffectiveSize,
                    genealogy.Survivors(step, weights, workers),
                    weights.LogMean - logMeanBefore
                )
            );
            stepDone?.Invoke(steps.Count);
        }

        return new FilterRun(steps, DiedOut: false);
    }

    private void Start(int block, int count, Action<Span<double>> nextParameters)
    {
        var rows = current.Block(block);
        Span<double> parameters = stackalloc double[system.ParameterCount];
        for (var lane = 0; lane < ParticleBlock.Lanes(count); lane++)
        {
            if (lane < count)
                nextParameters(parameters);
            for (var row = 0; row < parameters.Length; row++)
                rows[row * Capacity + lane] = parameters[row];
        }

        system.Start(View(block, count, []));
    }

    private void Advance(int step, int block, int[]? parents, bool weightsAreFresh)
    {
        if (!weightsAreFresh && !weights.AnyAlive(block))
            return;

        var count = ParticleBlock.CountIn(block, particles);
        if (parents is not null)
            current.Gather(block, spare, parents.AsSpan(block * Capacity, count));

        Span<double> noise = stackalloc double[system.NoiseSize(step) * Capacity];
        DrawNoise(step, block, noise);
        system.Advance(step, View(block, count, noise));
        current.CoverDead(block, weights.LogWeights(block)[..ParticleBlock.Lanes(count)]);
        weights.Accumulate(block, weightsAreFresh);
    }

    private void DrawNoise(int step, int block, Span<double> noise)
    {
        if (!noise.IsEmpty)
            seed.For(step).For(block).Open().FillNormal(noise);
    }

    /// <summary>Draws a step's noise again from its seeds, which costs less than keeping it for every particle.</summary>
    private void RecoverNoise(int step, int[] lineage, double[][] paths, int start)
    {
        var size = system.NoiseSize(step);
        Span<double> noise = stackalloc double[size * Capacity];
        var drawnBlock = -1;
        for (var i = 0; i < lineage.Length; i++)
        {
            var (block, lane) = Math.DivRem(lineage[i], Capacity);
            if (block != drawnBlock)
                DrawNoise(step, drawnBlock = block, noise);
            for (var row = 0; row < size; row++)
                paths[i][start + row] = noise[row * Capacity + lane];
        }
    }

    private ParticleBlock View(int block, int count, Span<double> noise) =>
        new(count, system.ParameterCount, current.Block(block), noise, weights.LogWeights(block), []);

    private void ForEachBlock(Workers workers, Action<int> action)
    {
        var blocks = ParticleBlock.BlocksFor(particles);
        workers.For((blocks + BlocksInPiece - 1) / BlocksInPiece, piece =>
        {
            for (var block = piece * BlocksInPiece; block < Math.Min(blocks, (piece + 1) * BlocksInPiece); block++)
                action(block);
        });
    }
}
