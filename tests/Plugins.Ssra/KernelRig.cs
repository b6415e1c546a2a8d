using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Kernels;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>A block of particles drawn from a stock's priors, each of which can also be had as a plain model.</summary>
internal sealed class KernelRig
{
    /// <summary>Two vectors of the widest kind, so that the kernels' loops run more than once.</summary>
    public const int Particles = 16;

    private const int Capacity = ParticleBlock.Capacity;

    private readonly double[] rows;
    private readonly double[] logWeights = new double[Capacity];
    private readonly double[] series;
    private readonly double[][] parameters = new double[Particles][];

    /// <summary>The particles stand at the model's start.</summary>
    public KernelRig(Stock stock, int seed)
    {
        Stock = stock;
        Random = new Random(seed);
        Kernel = new StockKernel(stock);
        Mortality = new MortalityGroups(stock.Biology);
        rows = new double[(Kernel.ParameterCount + Kernel.StateSize) * Capacity];
        series = new double[Kernel.SeriesCount * Capacity];
        for (var lane = 0; lane < Particles; lane++)
        {
            // Neighbours share their parameters, as they do after resampling.
            parameters[lane] = lane % 3 == 1 ? parameters[lane - 1] : DrawParameters();
            for (var row = 0; row < Kernel.ParameterCount; row++)
                rows[row * Capacity + lane] = parameters[lane][row];
        }

        DrawNoise();
        Kernel.Start(Block);
    }

    public static IEnumerable<int> Lanes => Enumerable.Range(0, Particles);

    public Stock Stock { get; }

    public Random Random { get; }

    public StockKernel Kernel { get; }

    public MortalityGroups Mortality { get; }

    public double[] Noise { get; } = new double[Capacity];

    public double[] LogWeights => logWeights;

    public ParticleBlock Block => new(Particles, Kernel.ParameterCount, rows, Noise, logWeights, series);

    public Scratch Scratch => Block.Scratch(100);

    public ScaledMortality Scaled
    {
        get
        {
            if (Kernel.ParameterLayout.MortalityScale is not { } row)
                return default;

            var working = new double[Mortality.Groups.Length * Particles];
            return new ScaledMortality(Mortality, Block.Parameter(row), Row(working));
        }
    }

    public static Span<Vector<double>> Row(double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    /// <summary>A value for each particle.</summary>
    public double[] Draw(double low, double high) => [.. Lanes.Select(_ => Random.Between(low, high))];

    public void DrawNoise() => Normal.Samples(Random, Noise, 0, 1);

    public ref double State(int row, int lane) => ref rows[(Kernel.ParameterCount + row) * Capacity + lane];

    public double Recorded(int row, int lane) => series[row * Capacity + lane];

    public StockParameters Parameters(int lane) => Kernel.ParameterLayout.Read(parameters[lane]);

    public double ExtraSd(int survey, int lane) => Kernel.ParameterLayout.ReadExtraSd(parameters[lane], survey);

    public Productivity Productivity(int lane) => new(Stock.Biology, Parameters(lane));

    public double[] Numbers(int lane) =>
        [.. Stock.Biology.Classes.Select((_, ageClass) => State(StateLayout.Numbers(ageClass), lane))];

    public double[] PastSpawners(int lane) => [.. PastSpawnerRows().Select(row => State(row, lane))];

    /// <summary>Moves every particle away from equilibrium, and returns a plain model in the state of each.</summary>
    public FishPopulation[] Disturb()
    {
        foreach (var lane in Lanes)
        {
            for (var ageClass = 0; ageClass < Stock.Biology.Classes.Length; ageClass++)
                State(StateLayout.Numbers(ageClass), lane) *= Random.Between(0.2, 2);
            foreach (var row in PastSpawnerRows())
                State(row, lane) *= Random.Between(0.2, 2);
        }

        return [.. Lanes.Select(lane => new FishPopulation(Productivity(lane), Numbers(lane), PastSpawners(lane)))];
    }

    private IEnumerable<int> PastSpawnerRows() =>
        Enumerable.Range(1, Stock.Settings.RecruitmentLag).Select(Kernel.StateLayout.PastSpawners);

    private double[] DrawParameters() =>
        [.. Kernel.ParameterLayout.All.Select(parameter => parameter.Prior.Quantile(Random.NextDouble()))];
}
