using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>First guesses at a term's hyperparameters, by the method of moments.</summary>
internal static class MomentMatching
{
    /// <summary>
    /// Values for <see cref="HyperTerm.Free"/> that match the mean of some groups' estimates. They match the variance
    /// too if omega and omega2 are both free. Slopes and correlations start at 0.
    /// </summary>
    public static double[] Match(HyperTerm term, IEnumerable<double> estimates)
    {
        var omegas = MatchOmegas(
            term.Family,
            MomentsOf(term, estimates),
            term.Omega.Prior.Fixed,
            term.Omega2.Prior.Fixed
        );
        return [.. term.Free.Select(GuessFor)];

        double GuessFor(Hyperparameter hyperparameter)
        {
            var guess = 0.0;
            if (hyperparameter == term.Omega)
                guess = omegas.Omega;
            else if (hyperparameter == term.Omega2)
                guess = omegas.Omega2;
            return Math.Clamp(guess, hyperparameter.Search.Lower, hyperparameter.Search.Upper);
        }
    }

    /// <summary>The omega2 of the distribution with this mean and variance on the matching scale.</summary>
    public static double MatchOmega2(HyperTerm term, double mean, double variance) =>
        MatchOmegas(term.Family, new Moments(mean, variance), fixedOmega: null, fixedOmega2: null).Omega2;

    /// <summary>A lognormal is matched by the moments of its log, and a beta on the range from 0 to 1.</summary>
    public static double OnMatchingScale(HyperTerm term, double value) =>
        term.Family switch
        {
            HyperFamily.Lognormal => Portable.Log(value),
            HyperFamily.Beta => value / term.Upper,
            _ => value,
        };

    private static Moments MomentsOf(HyperTerm term, IEnumerable<double> estimates)
    {
        var values = estimates
            .DefaultIfEmpty(term.Parameter.Start)
            .Select(estimate => OnMatchingScale(term, term.Support.Clamp(estimate)))
            .ToArray();
        var mean = Sample.Mean(values);
        var variance = Sample.Variance(values);
        return new Moments(mean, variance > 0 ? variance : AssumedVariance(term, mean));
    }

    /// <summary>For a single estimate, or several equal ones. A gamma or a beta is given a CV of one half.</summary>
    private static double AssumedVariance(HyperTerm term, double mean) =>
        term.Family is HyperFamily.Gamma or HyperFamily.Beta ? mean * mean / 4 : term.Parameter.Spread;

    private static Omegas MatchOmegas(HyperFamily family, Moments moments, double? fixedOmega, double? fixedOmega2) =>
        family switch
        {
            HyperFamily.Gamma => MatchGamma(moments, fixedOmega, fixedOmega2),
            HyperFamily.Beta => MatchBeta(moments, fixedOmega, fixedOmega2),
            HyperFamily.Normal => new Omegas(moments.Mean, Math.Sqrt(moments.Variance)),
            _ => new Omegas(Portable.Exp(moments.Mean), Math.Sqrt(moments.Variance)),
        };

    /// <summary>A gamma's mean is shape * scale, and its variance is mean * scale.</summary>
    private static Omegas MatchGamma(Moments moments, double? fixedShape, double? fixedScale)
    {
        var (mean, variance) = moments;
        var scale = fixedScale ?? variance / mean;
        var shape = fixedShape ?? mean / scale;
        return new Omegas(shape, mean / shape);
    }

    /// <summary>A beta's mean has the odds a / b, and its variance is mean * (1 - mean) / (a + b + 1).</summary>
    private static Omegas MatchBeta(Moments moments, double? fixedA, double? fixedB)
    {
        var (mean, variance) = moments;
        var odds = mean / (1 - mean);
        if (fixedA is not null)
            return new Omegas(fixedA.Value, fixedA.Value / odds);

        // A sample can vary more than any beta does, which would make a + b negative.
        var sumOfShapes = Math.Max(1, mean * (1 - mean) / variance - 1);
        var a = fixedB is null ? mean * sumOfShapes : fixedB.Value * odds;
        return new Omegas(a, a / odds);
    }

    private readonly record struct Moments(double Mean, double Variance);

    private readonly record struct Omegas(double Omega, double Omega2);
}
