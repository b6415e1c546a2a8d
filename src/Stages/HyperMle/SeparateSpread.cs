using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Hierarchies;

namespace Pipeline.Stages.HyperMle;

/// <summary>How much one parameter's separate estimates vary, and what that says of omega2.</summary>
internal sealed class SeparateSpread(HierarchicalModel model, HyperTerm term, List<SeparateFit> fits)
{
    /// <summary>Newman (2000, section 5.1) allows a variance 20% above that of the estimates.</summary>
    public const double VarianceAllowance = 1.2;

    /// <summary>That is three estimates, and one more for each covariate.</summary>
    private const int FewestDegreesOfFreedom = 2;

    // A default scale is unsuitable if the sd between groups is off by this factor, and is beyond these quantiles of
    // its sampling distribution. The upper one is the stricter, since the log of a gamma has a long tail.
    private const double UnsuitableSdFactor = 2;
    private const double LowestPlausibleQuantile = 0.001;
    private const double HighestPlausibleQuantile = 0.9999;

    /// <summary>The delta method's step, as a share of the estimate's error.</summary>
    private const double DifferenceStep = 1e-4;

    private readonly double[] values = [.. fits.Select(fit => term.Support.Clamp(fit.Value))];

    public HyperTerm Term => term;

    /// <summary>The estimates, by the quantity's name.</summary>
    public IEnumerable<KeyValuePair<string, double>> Estimates =>
        fits.Select(fit => KeyValuePair.Create(model.QuantitiesByMember(term).ElementAt(fit.Member).Name, fit.Value));

    /// <summary>Whether there are enough estimates, and they differ. Nothing else here has a meaning if not.</summary>
    public bool IsKnown => DegreesOfFreedom >= FewestDegreesOfFreedom && UnexplainedVariance(values) > 0;

    /// <summary>The omega2 at which the distribution has the estimates' mean and 1.2 times their variance.</summary>
    public double RuleScale
    {
        get
        {
            var matched = Array.ConvertAll(values, value => MomentMatching.OnMatchingScale(term, value));
            var variance = VarianceAllowance * UnexplainedVariance(matched);
            return MomentMatching.MatchOmega2(term, Sample.Mean(matched), variance);
        }
    }

    /// <summary>The estimates' sd over the one that the fixed omega2 implies, on the unbounded coordinate.</summary>
    public double SdRatio => Math.Sqrt(SeenVariance / ImpliedVariance);

    /// <summary>Whether the estimates clearly vary much more, or much less, than the fixed omega2 implies.</summary>
    public bool ContradictsFixedScale
    {
        get
        {
            var implied = ImpliedVariance;
            var sdRatio = Math.Sqrt(SeenVariance / implied);
            if (sdRatio < 1 / UnsuitableSdFactor)
                return Quantile(SeenVariance / implied) < LowestPlausibleQuantile;

            // The estimates' own errors add to their scatter, and are no fault of the scale.
            var ratioAllowingForErrors = SeenVariance / (implied + fits.Average(ErrorVariance));
            return sdRatio > UnsuitableSdFactor && Quantile(ratioAllowingForErrors) > HighestPlausibleQuantile;
        }
    }

    private int DegreesOfFreedom => fits.Count - 1 - term.Effects.Count;

    private double SeenVariance => UnexplainedVariance(Array.ConvertAll(values, term.Support.ToCoordinate));

    /// <summary>With omega set so that the distribution has the estimates' mean.</summary>
    private double ImpliedVariance
    {
        get
        {
            var omega = MomentMatching.Match(term, values)[0];
            var density = new GroupDensity(term.Family, omega, term.Omega2.Prior.Fixed!.Value, term.Upper);
            return HierarchyReview.ImpliedVariance(term, density);
        }
    }

    private double Quantile(double varianceRatio) =>
        HierarchyReview.QuantileOfVarianceRatio(varianceRatio, DegreesOfFreedom);

    /// <summary>The variance of an estimate's coordinate, by the delta method.</summary>
    private double ErrorVariance(SeparateFit fit)
    {
        var value = term.Support.Clamp(fit.Value);
        var change = term.Support.ToCoordinate(value) - term.Support.ToCoordinate(value - DifferenceStep * fit.Error);
        var error = change / DifferenceStep;
        return error * error;
    }

    /// <summary>The variance about a regression on the covariates, or about the mean if there are none.</summary>
    private double UnexplainedVariance(double[] responses)
    {
        var covariates = term.Effects.Select(ValuesOf).ToArray();
        var covariances = new double[covariates.Length, covariates.Length];
        for (var i = 0; i < covariates.Length; i++)
        {
            for (var j = 0; j < covariates.Length; j++)
                covariances[i, j] = Sample.Covariance(covariates[i], covariates[j]);
        }

        var explained = 0.0;
        if (covariates.Length > 0 && Cholesky.Of(covariances) is { } factor)
        {
            var whitened = Array.ConvertAll(covariates, covariate => Sample.Covariance(covariate, responses));
            factor.Whiten(whitened);
            explained = whitened.Sum(part => part * part);
        }

        return (Sample.Variance(responses) - explained) * (fits.Count - 1) / DegreesOfFreedom;

        double[] ValuesOf(CovariateEffect effect) =>
            [.. fits.Select(fit => model.CovariatesOf(fit.Member)[effect.Covariate])];
    }
}
