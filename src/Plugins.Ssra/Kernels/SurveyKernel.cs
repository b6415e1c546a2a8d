using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>One survey's prediction for a block of particles, and the likelihood of what it observed.</summary>
/// <param name="place">The survey's place among the stock's.</param>
internal sealed class SurveyKernel(Stock stock, int place, ParameterLayout parameters, StateLayout state)
{
    private readonly Survey survey = stock.Surveys[place];
    private readonly int? extraSdRow = parameters.ExtraSd[place];

    /// <summary>
    /// Computes <see cref="AbundanceIndex.Predicted"/>, from the numbers at the start of the year. It does nothing if
    /// the prediction is not needed, or is the vulnerable biomass, which <see cref="SurvivalKernel"/> gives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(
        int step,
        ParticleBlock block,
        in ScaledMortality scaled,
        ReadOnlySpan<Vector<double>> f,
        Span<Vector<double>> predicted
    )
    {
        var isNeeded = survey.IsTaken[step] || block.IsRecording;
        if (survey.IsVulnerableBiomass || !isNeeded)
            return;

        predicted.Clear();
        var timing = survey.Index.Timing;
        var contributions = survey.Index.Contributions;
        for (var i = 0; i < contributions.Length; i++)
        {
            var contribution = contributions[i];
            var isSeen = contribution > 0;
            if (!isSeen)
                continue;

            var age = stock.Biology.Classes[i];
            var numbers = block.State(StateLayout.Numbers(i));
            for (var v = 0; v < predicted.Length; v++)
            {
                var z = f[v] * age.Selectivity + scaled.ScaleOrOne(v) * age.NaturalMortality;
                predicted[v] += numbers[v] * Portable.Exp(z * -timing) * contribution;
            }
        }
    }

    /// <summary>Adds this step's log likelihood to the log weights, if the survey was taken and is fitted.</summary>
    public void Weigh(int step, ParticleBlock block, ReadOnlySpan<Vector<double>> predicted)
    {
        block.Record(SeriesRow.SurveyIndex(place), predicted);
        if (!survey.IsTaken[step] || step > stock.LastStep)
            return;

        if (survey.IsByLevel)
        {
            WeighLevel(block, predicted, survey.Values[step]!.Value, isFirst: survey.PreviousStep(step) < 0);
            return;
        }

        if (survey.Lambdas[step] is { } lambda)
            WeighGradient(block, predicted, lambda);
        predicted.CopyTo(block.State(state.LastPrediction(place)));
    }

    /// <summary>Computes <see cref="GradientLikelihood.Log"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighGradient(ParticleBlock block, ReadOnlySpan<Vector<double>> predicted, Observation lambda)
    {
        var logWeight = block.LogWeight;
        var previous = block.State(state.LastPrediction(place));
        var estimatedExtraSd = extraSdRow is { } row ? block.Parameter(row) : [];
        var knownVariance = GradientLikelihood.Variance(lambda, survey.FixedExtraSd);
        var extraVarianceScale = 2 * lambda.Value * lambda.Value;

        // Where all particles share one variance, its logarithm is taken once.
        var peakLogDensity = Vector.Create(Normal.LogDensity(0, 0, Math.Sqrt(knownVariance)));
        for (var v = 0; v < predicted.Length; v++)
        {
            var error = predicted[v] / previous[v] - Vector.Create(lambda.Value);
            if (estimatedExtraSd.IsEmpty)
            {
                logWeight[v] += peakLogDensity - error * error * (0.5 / knownVariance);
            }
            else
            {
                var extraVariance = estimatedExtraSd[v] * estimatedExtraSd[v] * extraVarianceScale;
                logWeight[v] += VectorNormal.LogDensity(error, Vector.Create(knownVariance) + extraVariance);
            }
        }
    }

    /// <summary>
    /// Computes <see cref="LevelLikelihood.Log"/> and then <see cref="Catchability.After"/>, for which it keeps a
    /// running mean in place of a sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighLevel(
        ParticleBlock block,
        ReadOnlySpan<Vector<double>> predicted,
        Observation value,
        bool isFirst
    )
    {
        var logWeight = block.LogWeight;
        var mean = block.State(state.LogCatchabilityMean(place));
        var precision = block.State(state.LogCatchabilityPrecision(place));
        var estimatedExtraSd = extraSdRow is { } row ? block.Parameter(row) : [];
        var knownVariance = Vector.Create(LevelLikelihood.Variance(value, survey.FixedExtraSd));
        var logValue = Vector.Create(Portable.Log(value.Value));
        for (var v = 0; v < predicted.Length; v++)
        {
            var variance = knownVariance;
            if (!estimatedExtraSd.IsEmpty)
                variance += estimatedExtraSd[v] * estimatedExtraSd[v];

            var error = logValue - Portable.Log(predicted[v]) - mean[v];
            if (!isFirst)
                logWeight[v] += VectorNormal.LogDensity(error, variance + Vector<double>.One / precision[v]);

            precision[v] += Vector<double>.One / variance;
            mean[v] += error / (variance * precision[v]);
        }
    }
}
