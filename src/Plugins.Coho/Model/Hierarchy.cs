using Pipeline.Sdk.Hierarchies;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// The hyperdistribution h(Theta | Omega), by which cohorts differ (Newman 2000, sections 4 and 5.1). It is a product
/// of one distribution for each parameter. The first argument of each, omega, is estimated. These are the defaults,
/// and the settings may fix, free or replace any of them. <c>Omega2</c> is a distribution's second argument, and not
/// the paper's omega_2. Where the fixed values do not suit the cohorts, <c>hyper-mle</c> replaces them by
/// the paper's rule.
/// <para>
/// Section 5.1 calls a gamma's second argument a shape, but its mean and variance there make it the scale. Table 1's
/// column SD(theta | omega) does not follow from these gammas. In Table 2, the MLE of theta_m1 for 1989, 34.47, may be
/// a misprint of 37.47, since its empirical Bayes estimate is 37.45.
/// </para>
/// <para>
/// The general layer departs from the paper in three ways. Cohorts are independent, so it estimates equation 4.6 as a
/// product of each cohort's own mean ratio, which varies far less. Its chain uses adaptive joint proposals in place of
/// those of section 5.2. It also offers the covariates, correlations and fully Bayesian fit that section 6.1 only
/// suggests.
/// </para>
/// </summary>
internal static class Hierarchy
{
    /// <summary>theta_s ~ beta(omega_1, 2.3), on 0 to 10 percent.</summary>
    public static Hyperdistribution SurvivalPercent =>
        new()
        {
            Family = HyperFamily.Beta,
            Upper = 10,
            Omega2 = new() { Fixed = 2.3 },
        };

    /// <summary>theta_i1 ~ gamma(omega_2, 0.1).</summary>
    public static Hyperdistribution InitialAlpha => Gamma(scale: 0.1);

    /// <summary>theta_i2 = 2 (section 3.4).</summary>
    public static Hyperdistribution InitialBeta => new() { Fixed = 2 };

    /// <summary>theta_n = 0 (section 3.4).</summary>
    public static Hyperdistribution NaturalMortality => new() { Fixed = 0 };

    /// <summary>theta_m1 ~ gamma(omega_5, 1.1).</summary>
    public static Hyperdistribution MoveTiming => Gamma(scale: 1.1);

    /// <summary>theta_m2 ~ gamma(omega_6, 30).</summary>
    public static Hyperdistribution MovePrecision => Gamma(scale: 30);

    /// <summary>For a parameter that the paper lacks: a gamma whose shape and scale are both estimated.</summary>
    public static Hyperdistribution FreeGamma => new();

    /// <summary>Not in the paper: a lognormal whose median is estimated.</summary>
    public static Hyperdistribution Overdispersion =>
        new()
        {
            Family = HyperFamily.Lognormal,
            Omega = new() { LogUniform = [0.05, 100] },
            Omega2 = new() { Fixed = 0.5 },
        };

    /// <summary>
    /// theta_qUS ~ gamma(omega_3, 5) and theta_qCanada ~ gamma(omega_4, 2). Those scales suit only the paper's fleets,
    /// with effort divided by the area's length.
    /// </summary>
    public static Hyperdistribution Catchability(string fleet, bool perLength) =>
        fleet switch
        {
            "us" when perLength => Gamma(scale: 5),
            "canada" when perLength => Gamma(scale: 2),
            _ => FreeGamma,
        };

    /// <summary>A hyperdistribution that names no family is a gamma.</summary>
    private static Hyperdistribution Gamma(double scale) => new() { Omega2 = new() { Fixed = scale } };
}
