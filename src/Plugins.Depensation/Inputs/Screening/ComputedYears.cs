using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Inputs.Screening;

/// <summary>
/// Finds the stretches of a series whose recruits an assessment computed from a curve. Such a stretch follows a
/// <see cref="Formula"/> to within about 1%, and more closely than chance allows, given how much the stock's recruits
/// vary, how they were rounded, and how many stretches and formulas were tried.
/// </summary>
internal sealed class ComputedYears
{
    /// <summary>No recruits that were estimated from data stay this near a curve for long, as an sd of logs.</summary>
    private const double WidestScatter = 0.01;

    /// <summary>Rounding to two digits gives up to this scatter. Coarser recruits cannot be judged.</summary>
    private const double WidestRounding = 0.03;

    /// <summary>Real recruits are taken to vary at least this much, however steady the series is.</summary>
    private const double LeastRealScatter = 0.05;

    /// <summary>A stretch counts if fewer than this many as close would be expected in a real series.</summary>
    private const double MostExpectedByChance = 1e-4;

    /// <summary>A stretch stops growing once its scatter is this many times too wide.</summary>
    private const double HopelessScatter = 2;

    private const int LeastDegreesOfFreedom = 2;

    private readonly Pair[] pairs;
    private readonly Scaled[] spawners;
    private readonly Scaled[] recruits;
    private readonly double[] roundingVariances;
    private readonly double realScatter;

    private ComputedYears(Pair[] pairs)
    {
        this.pairs = pairs;
        spawners = Scale(Array.ConvertAll(pairs, pair => pair.Spawners));
        recruits = Scale(Array.ConvertAll(pairs, pair => pair.Recruits));
        roundingVariances = RoundingVariances(recruits);
        realScatter = Math.Max(LeastRealScatter, YearToYear.Scatter(Array.ConvertAll(recruits, amount => amount.Log)));
    }

    /// <summary>The pairs whose recruits look computed, in order of year.</summary>
    public static Pair[] Of(Stock stock) => [.. new ComputedYears(stock.Pairs).Within(0, stock.Pairs.Length - 1)];

    private static Scaled[] Scale(double[] amounts)
    {
        var largest = amounts.Max();
        return Array.ConvertAll(amounts, amount => new Scaled(amount / largest, Portable.Log(amount / largest)));
    }

    /// <summary>
    /// The variance that rounding may add to each log. Digits are lost when units are converted, so the step of the
    /// rounding is taken from the two nearest values: by their difference for fixed decimals, and by their ratio for
    /// significant digits.
    /// </summary>
    private static double[] RoundingVariances(Scaled[] amounts)
    {
        const double VarianceOfUnitStep = 1.0 / 12;

        var levels = amounts.Distinct().OrderBy(amount => amount.Value).ToArray();
        var neighbours = levels.Zip(levels.Skip(1)).ToArray();
        var leastDifference = neighbours.Min(next => next.Second.Value - next.First.Value);
        var leastLogRatio = neighbours.Min(next => next.Second.Log - next.First.Log);
        var steps = amounts.Select(amount => Math.Max(leastDifference / amount.Value, leastLogRatio));
        return [.. steps.Select(step => VarianceOfUnitStep * step * step)];
    }

    /// <summary>
    /// Takes the least likely stretch between two pairs, and then searches what is left on each side.
    /// </summary>
    private IEnumerable<Pair> Within(int first, int last)
    {
        var stretch = Candidates(first, last).MinBy(candidate => candidate.LogExpectedByChance);
        if (stretch is null || stretch.LogExpectedByChance > Portable.Log(MostExpectedByChance))
            return [];

        var before = Within(first, stretch.First - 1);
        var after = Within(stretch.Last + 1, last);
        return [.. before, .. pairs[stretch.First..(stretch.Last + 1)], .. after];
    }

    /// <summary>
    /// Assessments mostly compute the first or last years, so every formula is tried from both ends, and only the
    /// plain ones from each year between.
    /// </summary>
    private List<Stretch> Candidates(int first, int last)
    {
        var candidates = new List<Stretch>();
        if (first >= last)
            return candidates;

        foreach (var family in new[] { Formula.Plain, Formula.Elaborate })
        {
            var tries = 2 * family.Length;
            candidates.AddRange(family.SelectMany(formula => Grow(formula, first, last, tries)));
            candidates.AddRange(family.SelectMany(formula => Grow(formula, last, first, tries)));
        }

        for (var start = first + 1; start < last; start++)
        {
            foreach (var formula in Formula.Plain)
                candidates.AddRange(Grow(formula, start, last, tries: pairs.Length * Formula.Plain.Length));
        }

        return candidates;
    }

    /// <summary>The stretches that follow a formula closely, from one pair towards another on either side.</summary>
    /// <param name="tries">How many such searches the series gets.</param>
    private IEnumerable<Stretch> Grow(Formula formula, int start, int limit, int tries)
    {
        var fit = formula.StartFit();
        var proportional = new RunningRegression(predictors: 1);
        var direction = Math.Sign(limit - start);
        var roundingSquares = 0.0;
        for (var end = start; end != limit + direction; end += direction)
        {
            // Before its first year, an assessment takes the stock to have been steady.
            var parents = spawners[Math.Clamp(end - formula.Shift, 0, pairs.Length - 1)];
            formula.AddYear(fit, parents, recruits[end], time: pairs[end].Year - pairs[start].Year);
            proportional.Add([1], recruits[end].Log - parents.Log);
            roundingSquares += roundingVariances[end];
            if (fit.DegreesOfFreedom < LeastDegreesOfFreedom)
                continue;

            var rounding = Math.Sqrt(roundingSquares / (Math.Abs(end - start) + 1));
            var allowed = WidestScatter + rounding;
            if (rounding > WidestRounding || fit.Sd > HopelessScatter * allowed)
                yield break;

            // Where a steady share of recruits escapes, they match the next spawners by accounting and not by a curve.
            var isAccounting = formula.Shift < 0 && proportional.Sd <= allowed;
            if (fit.Sd > allowed || isAccounting)
                continue;

            var logExpected = Portable.Log(tries) + LogChance(fit, rounding);
            yield return new Stretch(Math.Min(start, end), Math.Max(start, end), logExpected);
        }
    }

    /// <summary>
    /// The log of the chance that real recruits fit so well. It is the first term of the chi-squared distribution's
    /// lower tail, which is a little too high, and does not underflow. No fit counts as closer than the rounding.
    /// </summary>
    private double LogChance(RunningRegression fit, double rounding)
    {
        var half = fit.DegreesOfFreedom / 2.0;
        var closeness = Math.Max(fit.Sd, rounding) / realScatter;
        var halfChiSquared = half * closeness * closeness;
        return half * Portable.Log(halfChiSquared) - Gamma.LogGamma(half + 1);
    }

    /// <summary>Successive pairs, from a first to a last inclusive.</summary>
    private sealed record Stretch(int First, int Last, double LogExpectedByChance);
}
