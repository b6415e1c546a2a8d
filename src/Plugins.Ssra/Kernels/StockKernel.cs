using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// The fast form of <see cref="FishPopulation"/> and its likelihoods, for a block of particles at once. A step is a
/// year, in which the stock recruits, is fished, is surveyed, dies and ages, and is then weighed against the data.
/// </summary>
internal sealed class StockKernel : IParticleSystem
{
    /// <summary>F and the vulnerable biomass, which last through a step.</summary>
    private const int SharedRows = 2;

    private readonly Stock stock;
    private readonly MortalityGroups mortality;
    private readonly StartKernel start;
    private readonly RecruitKernel recruitment;
    private readonly CatchKernel fishing;
    private readonly SurvivalKernel survival;
    private readonly SurveyKernel[] surveys;
    private readonly WeightKernel weight;
    private readonly int scratchRows;

    public StockKernel(Stock stock)
    {
        this.stock = stock;
        ParameterLayout = new ParameterLayout(stock);
        StateLayout = new StateLayout(stock);
        mortality = new MortalityGroups(stock.Biology);
        start = new StartKernel(stock, ParameterLayout, StateLayout);
        recruitment = new RecruitKernel(stock, StateLayout);
        fishing = new CatchKernel(stock.Biology, mortality);
        survival = new SurvivalKernel(stock.Biology, mortality);
        surveys = [.. stock.Surveys.Select((_, i) => new SurveyKernel(stock, i, ParameterLayout, StateLayout))];
        weight = new WeightKernel(stock.MStar);

        // Survival and weighing need fewer rows than fishing, and reuse those.
        var lastingRows = SharedRows + surveys.Length + mortality.Groups.Length;
        scratchRows = lastingRows + RecruitKernel.ScratchRows + fishing.ScratchRows;
    }

    public ParameterLayout ParameterLayout { get; }

    public StateLayout StateLayout { get; }

    public int ParameterCount => ParameterLayout.Count;

    public int StateSize => StateLayout.Size;

    public int SeriesCount => SeriesRow.Count(surveys.Length);

    public int StepCount => stock.Years.Length;

    public int NoiseSize(int step) => stock.Years[step].HasDeviation ? 1 : 0;

    public void Start(ParticleBlock block) => start.Start(block);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, ParticleBlock block)
    {
        var year = stock.Years[step];
        var scratch = block.Scratch(scratchRows);
        var scaled = ParameterLayout.MortalityScale is { } row
            ? new ScaledMortality(mortality, block.Parameter(row), scratch.Take(mortality.Groups.Length))
            : default;
        var f = scratch.TakeZeroed();
        var vulnerableBiomass = scratch.TakeZeroed();
        var predictions = scratch.Take(surveys.Length);

        recruitment.Recruit(year, block, scratch);
        fishing.SolveForF(year, block, scaled, scratch, f);
        for (var i = 0; i < surveys.Length; i++)
            surveys[i].Predict(step, block, scaled, f, predictions.Row(i, f.Length));
        survival.Survive(block, scaled, scratch, f, vulnerableBiomass);
        block.Record(SeriesRow.F, f);
        block.Record(SeriesRow.VulnerableBiomass, vulnerableBiomass);

        block.LogWeight.Clear();
        WeighSurveys(step, block, vulnerableBiomass, predictions);
        if (!year.IsForecast)
            weight.Weigh(year, block, scaled, scratch, f, vulnerableBiomass);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WeighSurveys(
        int step,
        ParticleBlock block,
        Span<Vector<double>> vulnerableBiomass,
        Span<Vector<double>> predictions
    )
    {
        for (var i = 0; i < surveys.Length; i++)
        {
            var predicted = stock.Surveys[i].IsVulnerableBiomass
                ? vulnerableBiomass
                : predictions.Row(i, vulnerableBiomass.Length);
            surveys[i].Weigh(step, block, predicted);
        }
    }
}
