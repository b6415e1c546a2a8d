using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// Updates the hyperparameters with one factor's effects integrated out, and then draws those effects. Omega and the
/// effects could otherwise trade places only in small steps, and a small standard deviation would trap its effects
/// near zero (Papaspiliopoulos, Roberts and Zanella 2020). Every sum here is weighted by the members' precisions.
/// </summary>
internal sealed class CollapsedUpdates
{
    /// <summary>
    /// Beside a pass over so many members, a step in a standard deviation costs little, so several are made.
    /// </summary>
    private const int MembersPerSdStep = 100;

    private const int MostSdSteps = 4;

    private readonly CrossedState state;
    private readonly IMemberValues values;

    /// <summary>Null if the hierarchy has no factor. The members then form one group whose effect is zero.</summary>
    private readonly Factor? factor;

    private readonly int[] groupByMember;

    /// <summary>Each member's precision, over that which omega2 gives. All are 1 unless the tails are heavy.</summary>
    private readonly double[] weights;

    /// <summary>Each member's value less all of its mean but this factor's effect.</summary>
    private readonly double[] residuals;

    // By group.
    private readonly double[] weightSums;
    private readonly double[] residualSums;
    private readonly double[] logScratch;

    private double sumOfSquares;

    private CollapsedUpdates(CrossedState state, Factor? factor, IMemberValues values, double[] weights)
    {
        this.state = state;
        this.factor = factor;
        this.values = values;
        this.weights = weights;
        residuals = new double[weights.Length];
        groupByMember = factor?.GroupByMember ?? new int[weights.Length];
        weightSums = new double[factor?.GroupCount ?? 1];
        residualSums = new double[weightSums.Length];
        logScratch = new double[weightSums.Length];
    }

    private double[] Hyper => state.Hyper;

    private double EffectSd => factor?.Sd.ValueIn(Hyper) ?? 0;

    public static List<Update> Of(CrossedState state, IMemberValues values)
    {
        var hierarchy = state.Hierarchy;
        double[] weights = [.. Enumerable.Repeat(1.0, hierarchy.MemberCount)];
        var updates = new List<Update>();
        if (hierarchy.HasHeavyTails)
            updates.Add(Update.Gibbs($"weights[{hierarchy.Term.Name}]", DrawWeights));

        foreach (var factor in hierarchy.Factors.DefaultIfEmpty())
            updates.AddRange(new CollapsedUpdates(state, factor, values, weights).InOrder());
        return updates;

        void DrawWeights(RandomStream random) => StudentWeights.Draw(state, values.Current, weights, random);
    }

    private List<Update> InOrder()
    {
        var term = state.Hierarchy.Term;
        var memberSdStep = SdUpdate(term.Omega2, sd => LogLikelihood(sd, EffectSd)).ToList();
        var memberSdSteps = Math.Clamp(weights.Length / MembersPerSdStep, 1, MostSdSteps);
        return
        [
            Update.Gibbs($"residuals[{term.Name}]", _ => FindResiduals()),
            .. state.Hierarchy.Coefficients.SelectMany(CoefficientUpdate),
            .. Enumerable.Repeat(memberSdStep, memberSdSteps).SelectMany(step => step),
            .. factor is null ? [] : SdUpdate(factor.Sd, sd => LogLikelihood(state.Sd, sd)),
            Update.Gibbs($"effects[{term.Name}]", DrawEffects),
        ];
    }

    private void FindResiduals()
    {
        var current = values.Current;
        var means = state.Means;
        ReadOnlySpan<double> effects = factor is null ? [0] : factor.EffectsIn(Hyper);
        Array.Clear(weightSums);
        Array.Clear(residualSums);
        var squares = 0.0;
        for (var member = 0; member < residuals.Length; member++)
        {
            var group = groupByMember[member];
            var residual = current[member] - means[member] + effects[group];
            residuals[member] = residual;
            weightSums[group] += weights[member];
            residualSums[group] += weights[member] * residual;
            squares += weights[member] * residual * residual;
        }

        sumOfSquares = squares;
    }

    private IEnumerable<Update> CoefficientUpdate(Coefficient coefficient)
    {
        var hyperparameter = coefficient.Hyperparameter;
        var multiples = coefficient.Multiples;
        var sums = new MultipleSums(new double[weightSums.Length]);
        return ConjugateUpdates.NormalMean(hyperparameter.Name, hyperparameter.Prior, Get, Set, Evidence);

        double Get() => Hyper[hyperparameter.Index];

        // This is the generalised least squares estimate, and its variance.
        (double Mean, double Variance) Evidence()
        {
            sums = SumsOf(multiples, sums.ByGroup);
            var precision = Discounted(sums.Squares, sums.ByGroup, sums.ByGroup, state.Sd, EffectSd);
            var pull = Discounted(sums.TimesResiduals, sums.ByGroup, residualSums, state.Sd, EffectSd);
            return (Get() + pull / precision, 1 / precision);
        }

        void Set(double value)
        {
            var change = value - Get();
            Hyper[hyperparameter.Index] = value;
            sumOfSquares += change * (change * sums.Squares - 2 * sums.TimesResiduals);
            for (var member = 0; member < residuals.Length; member++)
                residuals[member] -= change * multiples[member];
            for (var group = 0; group < residualSums.Length; group++)
                residualSums[group] -= change * sums.ByGroup[group];
        }
    }

    /// <param name="byGroup">Room for the sums by group.</param>
    private MultipleSums SumsOf(double[] multiples, double[] byGroup)
    {
        // Omega's multiples are all 1, so its sums are known already.
        if (multiples == state.Hierarchy.Coefficients[0].Multiples)
            return new MultipleSums(weightSums, Total(weightSums), Total(residualSums));

        Array.Clear(byGroup);
        var squares = 0.0;
        var timesResiduals = 0.0;
        for (var member = 0; member < multiples.Length; member++)
        {
            var weighted = weights[member] * multiples[member];
            byGroup[groupByMember[member]] += weighted;
            squares += weighted * multiples[member];
            timesResiduals += weighted * residuals[member];
        }

        return new MultipleSums(byGroup, squares, timesResiduals);
    }

    private IEnumerable<Update> SdUpdate(Hyperparameter sd, Func<double, double> logLikelihood) =>
        ConjugateUpdates.Any(
            sd.Name,
            sd.Prior,
            get: () => Hyper[sd.Index],
            set: value => Hyper[sd.Index] = value,
            isPositive: true,
            logLikelihood
        );

    /// <summary>The log density of the residuals with the effects integrated out, up to a constant.</summary>
    private double LogLikelihood(double memberSd, double effectSd)
    {
        var varianceRatio = effectSd * effectSd / (memberSd * memberSd);
        for (var group = 0; group < logScratch.Length; group++)
            logScratch[group] = 1 + weightSums[group] * varianceRatio;
        Portable.LogInPlace(logScratch);

        var logDeterminant = 2 * residuals.Length * Portable.Log(memberSd) + Total(logScratch);
        return -(logDeterminant + Discounted(sumOfSquares, residualSums, residualSums, memberSd, effectSd)) / 2;
    }

    /// <summary>The product of two vectors through the inverse of the residuals' covariance.</summary>
    /// <param name="product">Their product as it would be with no effects, and an omega2 of 1.</param>
    /// <param name="leftSums">The first vector's sum in each group.</param>
    private double Discounted(double product, double[] leftSums, double[] rightSums, double memberSd, double effectSd)
    {
        for (var group = 0; group < leftSums.Length; group++)
            product -= Discount(group, memberSd, effectSd) * leftSums[group] * rightSums[group];
        return product / (memberSd * memberSd);
    }

    /// <summary>The share of a group's sum of residuals that is expected to be its effect.</summary>
    private double Discount(int group, double memberSd, double effectSd) =>
        effectSd * effectSd / (memberSd * memberSd + weightSums[group] * effectSd * effectSd);

    private void DrawEffects(RandomStream random)
    {
        if (factor is null)
        {
            state.RefreshMeans();
            return;
        }

        var effects = factor.EffectsIn(Hyper);
        var memberSd = state.Sd;
        var effectSd = EffectSd;
        for (var group = 0; group < effects.Length; group++)
        {
            var discount = Discount(group, memberSd, effectSd);
            effects[group] = discount * residualSums[group] + memberSd * Math.Sqrt(discount) * random.NextNormal();
        }

        // This is quicker than adding up each mean's parts again.
        var current = values.Current;
        var means = state.MemberMeans;
        for (var member = 0; member < means.Length; member++)
            means[member] = current[member] - residuals[member] + effects[groupByMember[member]];
    }

    private static double Total(double[] byGroup)
    {
        var total = 0.0;
        foreach (var value in byGroup)
            total += value;
        return total;
    }

    /// <summary>The sums of a coefficient's multiples: by group, squared, and times the residuals.</summary>
    private readonly record struct MultipleSums(double[] ByGroup, double Squares = 0, double TimesResiduals = 0);
}
