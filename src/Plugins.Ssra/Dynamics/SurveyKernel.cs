using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Sdk.Models;
using static Pipeline.Plugins.Ssra.Dynamics.Lanes;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>What one survey should see in a block of particles, and the likelihood of what it saw.</summary>
internal sealed class SurveyKernel(Stock stock, int index, MortalityGroups mortality)
{
    private readonly Survey survey = stock.Surveys[index];
    private readonly int memory = stock.Layout.SurveyMemory[index];
    private readonly int? extraRow = stock.Layout.ExtraSd[index];

    /// <summary>The sum of N exp(-timing Z) times each class's contribution, from the numbers at the start of the year.</summary>
    [MethodImpl(Hot)]
    public void Predict(
        int step,
        ParticleBlock block,
        in NaturalDeaths natural,
        ReadOnlySpan<Vector<double>> f,
        Span<Vector<double>> seen
    )
    {
        if (survey.IsOfFishery || !(survey.IsTaken[step] || block.IsRecording))
            return;

        seen.Clear();
        for (var i = 0; i < survey.Contributions.Length; i++)
        {
            var (group, contribution) = (mortality.Groups[mortality.GroupOfClass[i]], survey.Contributions[i]);
            var numbers = block.State(Layout.Numbers + i);
            for (var v = 0; v < seen.Length && contribution > 0; v++)
            {
                var z =
                    f[v] * group.Selectivity
                    + (natural.IsScaled ? natural.Scale[v] : Vector<double>.One) * group.NaturalMortality;
                seen[v] += numbers[v] * Portable.Exp(z * -survey.Timing) * contribution;
            }
        }
    }

    public void Weigh(int step, ParticleBlock block, ReadOnlySpan<Vector<double>> seen)
    {
        Record(block, SeriesRow.Survey(index), seen);
        if (!survey.IsTaken[step] || step > stock.LastStep)
            return;

        if (survey.IsByLevel)
        {
            WeighLevel(block, seen, survey.Values[step]!.Value, isFirst: survey.Previous(step) < 0);
            return;
        }

        if (survey.Ratios[step] is { } ratio)
            WeighRatio(block, seen, ratio);
        seen.CopyTo(block.State(memory));
    }

    /// <summary>Both of a ratio's years have the extra error, which the delta method scales by the ratio.</summary>
    [MethodImpl(Hot)]
    private void WeighRatio(ParticleBlock block, ReadOnlySpan<Vector<double>> seen, Observation ratio)
    {
        var logWeight = block.LogWeight;
        var last = block.State(memory);
        var variance = ratio.Se * ratio.Se + 2 * ratio.Value * ratio.Value * survey.ExtraSd * survey.ExtraSd;
        var peak = Vector.Create(Normal.LogDensity(0, 0, Math.Sqrt(variance)));
        var extra = extraRow is { } row ? block.Parameter(row) : [];
        for (var v = 0; v < seen.Length; v++)
        {
            var error = seen[v] / last[v] - Vector.Create(ratio.Value);
            logWeight[v] += extra.IsEmpty
                ? peak - error * error * (0.5 / variance)
                : LogNormalDensity(
                    error,
                    Vector.Create(variance) + extra[v] * extra[v] * (2 * ratio.Value * ratio.Value)
                );
        }
    }

    /// <summary>
    /// ln catchability has a flat prior and is integrated out: given the earlier years it is normal, so this year's log ratio of index to
    /// prediction is too. The first year only sets it.
    /// </summary>
    [MethodImpl(Hot)]
    private void WeighLevel(ParticleBlock block, ReadOnlySpan<Vector<double>> seen, Observation value, bool isFirst)
    {
        var logWeight = block.LogWeight;
        var mean = block.State(memory);
        var precision = block.State(memory + 1);
        var own = Vector.Create(Survey.LogVariance(value) + survey.ExtraSd * survey.ExtraSd);
        var logValue = Vector.Create(Portable.Log(value.Value));
        var extra = extraRow is { } row ? block.Parameter(row) : [];
        for (var v = 0; v < seen.Length; v++)
        {
            var variance = extra.IsEmpty ? own : own + extra[v] * extra[v];
            var error = logValue - Portable.Log(seen[v]) - mean[v];
            if (!isFirst)
                logWeight[v] += LogNormalDensity(error, variance + Vector<double>.One / precision[v]);
            precision[v] += Vector<double>.One / variance;
            mean[v] += error / (variance * precision[v]);
        }
    }
}
